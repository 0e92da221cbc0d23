cmake_minimum_required(VERSION 3.20)
project(find_routes C)

find_program(M2C m2c REQUIRED)
add_custom_command(
  OUTPUT routes.c routes.h
  COMMAND "${M2C}" package --library --single-file --depfile=routes.d
          "${CMAKE_CURRENT_SOURCE_DIR}/routes.m" -o routes.c
  DEPENDS routes.m
  DEPFILE routes.d
  VERBATIM)

add_executable(find_routes main.c routes.c)
target_include_directories(find_routes PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(find_routes PRIVATE m)
