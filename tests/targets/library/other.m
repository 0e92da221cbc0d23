%foreign "int update(void)" offset :: num

add a b = a + b + offset
