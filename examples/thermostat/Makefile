# `make` builds firmware.elf for the micro:bit, and `make run` runs it in QEMU.
M2C ?= m2c

CC = arm-none-eabi-gcc
CFLAGS = -mcpu=cortex-m0 -mthumb -Os -std=c99 -Wall -Wextra -ffunction-sections -fdata-sections \
  --specs=picolibc.specs -DPICOLIBC_INTEGER_PRINTF_SCANF
LDFLAGS = --oslib=semihost --crt0=hosted -Tpicolibc.ld -Wl,--defsym=__stack_size=4K \
  -Wl,--defsym=__flash=0,--defsym=__flash_size=256K,--defsym=__ram=0x20000000,--defsym=__ram_size=16K

firmware.elf: firmware.c thermostat.c
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lm

thermostat.c: thermostat.m
	$(M2C) package -Os --library --single-file --depfile=thermostat.d $< -o $@

run: firmware.elf
	qemu-system-arm -machine microbit -nic none -display none -monitor none -serial none \
	  -chardev stdio,id=console -semihosting-config enable=on,chardev=console -kernel $<

clean:
	rm -f firmware.elf thermostat.c thermostat.h thermostat.d

.PHONY: run clean
-include thermostat.d
