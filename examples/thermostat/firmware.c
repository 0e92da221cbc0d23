/* Firmware for a Cortex-M0 with 16 KB of RAM, whose controller is thermostat.m. A model of a room
 * stands in for the sensor and the heater. */
#include <stdio.h>

#include "thermostat.h"

#define WANTED 210
#define MINUTES 10000

typedef struct {
  int minute;
  int temperature, outside; /* In hundredths of a degree. */
} room;

/* Miranda calls this whenever the controller needs another reading. */
static bool read_sensor(void* data, thermostat_num* reading) {
  const room* const model = (const room*)data;
  const bool is_glitch = model->minute % 97 == 96;
  *reading = thermostat_int(is_glitch ? 0 : model->temperature / 10);
  return model->minute < MINUTES;
}

static void heat_for_a_minute(room* model, int power) {
  if (model->minute++ == MINUTES / 2) model->outside -= 1000;
  model->temperature += power - (model->temperature - model->outside) / 32;
}

int main(void) {
  static char memory[6 << 10];
  room model = {0, 1200, 800};
  thermostat_context* const context = thermostat_open(memory, sizeof memory, NULL);

  thermostat_handle readings, commands;
  thermostat_status status = thermostat_make_stream(context, read_sensor, &model, &readings);
  if (status == THERMOSTAT_OK) {
    status = thermostat_control(context, thermostat_int(WANTED), readings, &commands);
  }
  /* Otherwise every reading would be kept. */
  if (status == THERMOSTAT_OK) status = thermostat_release(context, readings);

  thermostat_num power;
  while (status == THERMOSTAT_OK &&
         (status = thermostat_next_num(context, commands, &power)) == THERMOSTAT_OK) {
    if (model.minute % (MINUTES / 4) == 0) {
      printf("minute %d: %d.%d degrees, heater at %d%%\n", model.minute, model.temperature / 100,
             model.temperature / 10 % 10, (int)power.integer);
    }
    heat_for_a_minute(&model, (int)power.integer);
  }
  if (status == THERMOSTAT_END) return 0;
  printf("the controller failed: %s\n", thermostat_message(context));
  return 1;
}
