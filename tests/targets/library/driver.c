/* Calls the libraries made of sample.m and other.m. It is C and C++ alike, and prints each check
 * that fails. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "other.h"
#include "sample.h"

static int failures;
static sample_context* context;

static void expect(bool holds, const char* text, int line) {
  if (!holds) printf("line %d: %s: %s\n", line, text, sample_message(context));
  failures += !holds;
}
#define EXPECT(test) expect(test, #test, __LINE__)
#define GIVES(status, call) EXPECT((call) == SAMPLE_##status)
#define SAYS(text) EXPECT(strstr(sample_message(context), text) != NULL)

static void open_with(const sample_options* options) {
  static char memory[(64 << 10) + 1];
  context = sample_open(memory + 1, sizeof memory - 1, options);
  EXPECT(context != NULL);
}

static bool is_usable(void) {
  sample_num n;
  return sample_nth_natural(context, sample_int(20), &n) == SAMPLE_OK && n.integer == 20 &&
         *sample_message(context) == '\0';
}

static void test_numbers(void) {
  sample_num n;
  GIVES(OK, sample_add(context, sample_int(2), sample_int(3), &n));
  EXPECT(n.is_integer && n.integer == 5 && n.real == 5);
  GIVES(OK, sample_add(context, sample_float(2), sample_float(1e-300), &n));
  EXPECT(!n.is_integer && n.real == 2);
  GIVES(OK, sample_add(context, sample_int(INT64_MIN + 1), sample_int(-1), &n));
  EXPECT(n.integer == INT64_MIN);
  GIVES(OK, sample_add(context, sample_int(INT64_MAX - 1), sample_int(1), &n));
  EXPECT(n.integer == INT64_MAX);
  GIVES(OUT_OF_RANGE, sample_add(context, sample_int(INT64_MAX), sample_int(1), &n));
  GIVES(OUT_OF_RANGE, sample_add(context, sample_float(NAN), sample_int(1), &n));
  GIVES(RUN_TIME_ERROR, sample_halve(context, sample_float(4), &n));

  sample_handle function, argument, result;
  char digits[40];
  GIVES(OK, sample_lookup(context, "factorial", &function));
  GIVES(OK, sample_make_num(context, sample_int(25), &argument));
  GIVES(OK, sample_apply(context, function, argument, &result));
  GIVES(OK, sample_get_numeral(context, result, digits, sizeof digits, NULL));
  EXPECT(strcmp(digits, "15511210043330985984000000") == 0);
}

static void test_text(void) {
  bool truth = false;
  uint32_t code = 0;
  char text[16];
  size_t length = 0;
  GIVES(OK, sample_is_vowel(context, 'e', &truth));
  GIVES(OK, sample_successor(context, 0x20ac, &code));
  EXPECT(truth && code == 0x20ad);
  GIVES(OUT_OF_RANGE, sample_successor(context, 0x110000, &code));
  GIVES(OK, sample_greet(context, "Zo\303\253", text, sizeof text, &length));
  EXPECT(strcmp(text, "h\303\251llo, Zo\303\253") == 0 && length == 12);
  GIVES(TOO_LONG, sample_greet(context, "", text, 3, &length));
  EXPECT(strcmp(text, "h") == 0 && length == 1);
  GIVES(TOO_LONG, sample_endless_text(context, text, sizeof text, NULL));
  EXPECT(strlen(text) == 15);

  sample_handle words[2], list;
  GIVES(OK, sample_make_string(context, "a\0b", 3, &words[0]));
  GIVES(OK, sample_make_string(context, NULL, 0, &words[1]));
  GIVES(OK, sample_make_list(context, words, 2, &list));
  GIVES(OK, sample_joined(context, list, text, sizeof text, &length));
  EXPECT(length == 3 && memcmp(text, "a\0b", 4) == 0);
  GIVES(TOO_LONG, sample_next_string(context, list, text, 2, &length));
  GIVES(OK, sample_next_string(context, list, text, sizeof text, &length));
  EXPECT(length == 3);
}

static void test_lists(void) {
  sample_handle list, copy, sorted;
  sample_num n = sample_int(0);
  GIVES(OK, sample_from(context, sample_int(0), &list));
  for (int i = 0; i < 20000 && sample_next_num(context, list, &n) == SAMPLE_OK;) ++i;
  EXPECT(n.integer == 19999);

  const sample_num nums[] = {sample_int(3), sample_float(0.5), sample_int(INT64_C(1) << 62)};
  GIVES(OK, sample_make_nums(context, nums, 3, &list));
  GIVES(OK, sample_ordered(context, list, &sorted));
  GIVES(OK, sample_copy(context, sorted, &copy));
  EXPECT(sample_next_num(context, sorted, &n) == SAMPLE_OK && n.real == 0.5);
  EXPECT(sample_next_num(context, sorted, &n) == SAMPLE_OK && n.integer == 3);
  EXPECT(sample_next_num(context, sorted, &n) == SAMPLE_OK && n.integer == INT64_C(1) << 62);
  GIVES(END, sample_next_num(context, sorted, &n));
  GIVES(END, sample_next_num(context, sorted, &n));
  EXPECT(sample_next_num(context, copy, &n) == SAMPLE_OK && n.real == 0.5);

  GIVES(OK, sample_hazards(context, &list));
  GIVES(OK, sample_next_num(context, list, &n));
  GIVES(PROGRAM_ERROR, sample_next_num(context, list, &n));
  EXPECT(sample_next_num(context, list, &n) == SAMPLE_OK && n.integer == 3);
}

static bool count_to_5000(void* data, sample_num* item) {
  *item = sample_int(++*(int*)data);
  return *(int*)data <= 5000;
}

static bool call_back_in(void* data, sample_num* item) {
  *(sample_status*)data = sample_add(context, sample_int(1), sample_int(1), item);
  return false;
}

static size_t read_in_pieces(void* data, char* bytes, size_t size) {
  const char** const rest = (const char**)data;
  if (size == 0 || **rest == '\0') return 0;
  *bytes = *(*rest)++;
  return 1;
}

static void test_streams(void) {
  int produced = 0;
  sample_handle stream, sums;
  sample_num n = sample_int(0);
  GIVES(OK, sample_make_stream(context, count_to_5000, &produced, &stream));
  EXPECT(produced == 0);
  GIVES(OK, sample_running(context, stream, &sums));
  GIVES(OK, sample_release(context, stream));
  for (int taken = 1; sample_next_num(context, sums, &n) == SAMPLE_OK; ++taken) {
    if (taken == 100) EXPECT(produced == 100);
  }
  EXPECT(n.integer == 5000 * 5001 / 2);

  sample_status nested = SAMPLE_OK;
  GIVES(OK, sample_make_stream(context, call_back_in, &nested, &stream));
  GIVES(OK, sample_total(context, stream, &n));
  EXPECT(nested == SAMPLE_BAD_CALL);

  const char* input = "\303\251t\303\251\nrest\n";
  const sample_options options = {0, 0, 0, read_in_pieces, &input};
  char line[16];
  open_with(&options);
  GIVES(OK, sample_input_lines(context, &stream));
  GIVES(OK, sample_next_string(context, stream, line, sizeof line, NULL));
  EXPECT(strcmp(line, "\303\251t\303\251") == 0 && strcmp(input, "rest\n") == 0);
}

static void test_handles(void) {
  sample_handle parts[2], pair, result, part, shape, function;
  sample_num n;
  GIVES(OK, sample_make_num(context, sample_int(17), &parts[0]));
  GIVES(OK, sample_make_num(context, sample_int(5), &parts[1]));
  GIVES(OK, sample_make_tuple(context, parts, 2, &pair));
  GIVES(OK, sample_divide(context, pair, &result));
  GIVES(OK, sample_get_part(context, result, 1, &part));
  EXPECT(sample_get_num(context, part, &n) == SAMPLE_OK && n.integer == 2);
  GIVES(OK, sample_choose(context, false, parts[0], parts[1], &part));
  EXPECT(sample_get_num(context, part, &n) == SAMPLE_OK && n.integer == 5);
  GIVES(OK, sample_circle(context, sample_int(2), &shape));
  EXPECT(sample_area(context, shape, &n) == SAMPLE_OK && n.integer == 12);
  GIVES(OK, sample_lookup(context, "add", &function));
  GIVES(OK, sample_apply(context, function, parts[1], &function));
  EXPECT(sample_twice(context, function, sample_int(1), &n) == SAMPLE_OK && n.integer == 11);

  bool truth;
  GIVES(BAD_CALL, sample_get_part(context, result, 2, &part));
  GIVES(BAD_CALL, sample_area(context, pair, &n));
  SAYS("another type");
  GIVES(BAD_CALL, sample_get_bool(context, parts[0], &truth));
  GIVES(BAD_CALL, sample_next_num(context, shape, &n));
  GIVES(BAD_CALL, sample_apply(context, shape, shape, &result));
  GIVES(BAD_CALL, sample_make_tuple(context, parts, 1, &pair));
  GIVES(BAD_CALL, sample_lookup(context, "absent", &function));
  GIVES(BAD_CALL, sample_area(context, shape, NULL));
  GIVES(BAD_CALL, sample_complain(context, NULL, &n));
  GIVES(BAD_CALL, sample_area(NULL, shape, &n));
  parts[1] = shape;
  GIVES(BAD_CALL, sample_make_list(context, parts, 2, &result));
  GIVES(OK, sample_release(context, shape));
  GIVES(OK, sample_circle(context, sample_int(3), &result));
  GIVES(BAD_CALL, sample_area(context, shape, &n));
  SAYS("released");
  GIVES(BAD_CALL, sample_release(context, shape));

  const sample_options options = {0, 0, 1, NULL, NULL};
  open_with(&options);
  GIVES(OK, sample_make_bool(context, true, &result));
  GIVES(NO_HANDLES, sample_make_char(context, 'a', &part));
  GIVES(OK, sample_release(context, result));
  GIVES(OK, sample_make_char(context, 'a', &part));
}

static void test_failures(void) {
  sample_num n;
  GIVES(PROGRAM_ERROR, sample_complain(context, "no good", &n));
  SAYS("no good");
  EXPECT(is_usable());
  char long_text[3000] = {0};
  memset(long_text, 'x', sizeof long_text - 1);
  GIVES(PROGRAM_ERROR, sample_complain(context, long_text, &n));
  GIVES(STACK_EXHAUSTED, sample_depth(context, sample_int(10000000), &n));
  SAYS("stack exhausted");
  EXPECT(is_usable());
  for (int round = 0; round < 2; ++round) {
    GIVES(HEAP_EXHAUSTED, sample_nth_natural(context, sample_int(1000000), &n));
    SAYS("heap exhausted");
    EXPECT(is_usable());
  }
}

/* At each size a context either is refused, or answers, or says that it has no room. */
static void test_small_memory(void) {
  static char memory[8000];
  sample_status status = SAMPLE_BAD_CALL;
  EXPECT(sample_open(NULL, 0, NULL) == NULL);
  for (size_t size = 0; size <= sizeof memory; size += 50) {
    sample_num n;
    if ((context = sample_open(memory + sizeof memory - size, size, NULL)) == NULL) continue;
    status = sample_factorial(context, sample_int(5), &n);
    EXPECT(status == SAMPLE_OK
               ? n.integer == 120
               : status == SAMPLE_HEAP_EXHAUSTED || status == SAMPLE_STACK_EXHAUSTED);
  }
  EXPECT(status == SAMPLE_OK);
}

static void test_names(void) {
  sample_num a, b, c;
  EXPECT(sample_open_2(context, &a) == SAMPLE_OK && sample_open_prime(context, &b) == SAMPLE_OK &&
         sample_size_t_2(context, &c) == SAMPLE_OK && a.integer == 1 && b.integer == 2 &&
         c.integer == 3);
}

#ifdef __cplusplus
#define C_LINKAGE extern "C"
#else
#define C_LINKAGE
#endif

/* other.m calls this. The runtime has a private function of the same name. */
C_LINKAGE int update(void) { return 1000; }

static void test_two_libraries(void) {
  static char memory[16 << 10];
  other_num n;
  other_context* const other = other_open(memory, sizeof memory, NULL);
  EXPECT(other_add(other, other_int(1), other_int(2), &n) == OTHER_OK && n.integer == 1003);
  EXPECT(is_usable());
}

typedef struct {
  char memory[32 << 10];
  int64_t sum;
} worker;

static void* work(void* data) {
  worker* const self = (worker*)data;
  sample_context* const own = sample_open(self->memory, sizeof self->memory, NULL);
  sample_num n;
  for (int i = 0; i < 2000; ++i) {
    if (sample_complain(own, "again", &n) != SAMPLE_PROGRAM_ERROR) return NULL;
    if (sample_factorial(own, sample_int(10), &n) == SAMPLE_OK) self->sum += n.integer;
  }
  return NULL;
}

static void test_two_threads(void) {
  static worker workers[2];
  pthread_t threads[2];
  for (int i = 0; i < 2; ++i) EXPECT(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
  for (int i = 0; i < 2; ++i) {
    EXPECT(pthread_join(threads[i], NULL) == 0 && workers[i].sum == INT64_C(3628800) * 2000);
  }
}

int main(void) {
  void (*const tests[])(void) = {
      test_numbers,  test_text,         test_lists, test_streams,       test_handles,
      test_failures, test_small_memory, test_names, test_two_libraries, test_two_threads};
  for (size_t i = 0; i < sizeof tests / sizeof *tests; ++i) {
    open_with(NULL);
    tests[i]();
  }
  printf("%d failures\n", failures);
  return failures != 0;
}
