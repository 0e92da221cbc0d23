/* Reads roads, as lines of "TOWN TOWN LENGTH", and prints the shortest routes from one town. The
 * search is routes.m. */
#include <stdio.h>
#include <stdlib.h>

#include "routes.h"

#define LONGEST_NAME 64

static routes_context* context;

/* False at the end of a list. */
static bool check(routes_status status) {
  if (status == ROUTES_OK || status == ROUTES_END) return status == ROUTES_OK;
  fprintf(stderr, "%s\n", routes_message(context));
  exit(EXIT_FAILURE);
}

static routes_handle read_network(void) {
  routes_handle network;
  check(routes_no_roads(context, &network));
  char from[LONGEST_NAME], to[LONGEST_NAME];
  for (double length; scanf("%63s %63s %lf", from, to, &length) == 3;) {
    const routes_handle before = network;
    check(routes_add_road(context, from, to, routes_float(length), before, &network));
    check(routes_release(context, before));
  }
  return network;
}

static void print_route(routes_handle route) {
  routes_handle length, towns;
  check(routes_get_part(context, route, 0, &length));
  check(routes_get_part(context, route, 1, &towns));
  routes_num kilometres;
  check(routes_get_num(context, length, &kilometres));
  printf("%g km:", kilometres.real);
  for (char town[LONGEST_NAME];
       check(routes_next_string(context, towns, town, sizeof town, NULL));) {
    printf(" %s", town);
  }
  printf("\n");
  check(routes_release(context, length));
  check(routes_release(context, towns));
}

int main(int argc, char** argv) {
  if (argc != 2) {
    fprintf(stderr, "usage: %s TOWN < ROADS\n", argv[0]);
    return 2;
  }
  static char memory[4 << 20];
  context = routes_open(memory, sizeof memory, NULL);

  routes_handle found, route;
  check(routes_routes_from(context, argv[1], read_network(), &found));
  while (check(routes_next(context, found, &route))) {
    print_route(route);
    check(routes_release(context, route));
  }
  return 0;
}
