/* What several test programs need. */

#pragma once

#include <cairo.h>
#include <json-glib/json-glib.h>

#include "scenario/hw-scenario.h"

#define assert_close(actual, expected, absolute, relative)                                         \
  assert_close_at (actual, expected, absolute, relative, #actual, __FILE__, __LINE__)

/* The accuracy that the manual promises: for measures and densities, and for quantiles and stays.
 */
#define assert_exact(actual, expected) assert_close (actual, expected, 1e-9, 1e-8)
#define assert_inverted(actual, expected) assert_close (actual, expected, 1e-7, 1e-6)

#define assert_contains(text, part) assert_contains_at (text, part, __FILE__, __LINE__)

void assert_close_at (double actual, double expected, double absolute, double relative,
                      const char *what, const char *file, int line);
void assert_contains_at (const char *text, const char *part, const char *file, int line);

/* Everything in @expected must be in @actual, to the accuracy that the manual promises. */
void assert_json_holds (JsonNode *actual, JsonNode *expected);

/* The initialiser of an HwWorkload with Poisson arrivals and no giving up. */
#define WORKLOAD(lambda, service_cv)                                                               \
  {                                                                                                \
    lambda, service_cv, 0, 1, 1, HW_DEFAULT_BURST_SHARE, 0, 1                                      \
  }

/* The same for the HwHpa of a model that has no target. */
#define NO_HPA                                                                                     \
  {                                                                                                \
    0, 1, HW_DEFAULT_MAX_SERVERS, HW_HPA_TOLERANCE, HW_HPA_TOLERANCE, TRUE, .keda_servers = 1      \
  }

/* The initialiser of a plain HwModel with two levels. */
#define PLAIN_MODEL(lambda, rho_n, rho_h, upper, lower, capacity)                                  \
  {                                                                                                \
    WORKLOAD (lambda, 1),                                                                          \
        { 2, { 1, 1 }, { { rho_n }, { rho_h } }, capacity, 0, HW_DEFAULT_STARTUP_CV },             \
    {                                                                                              \
      { upper }, { lower }, .hpa = NO_HPA                                                          \
    }                                                                                              \
  }

/* How many random rounds to take. A sanitizer looks for other faults than a wrong number, which
 * show as soon as their code is reached, so under one it is a quarter of @rounds. */
static inline int
scaled_rounds (int rounds)
{
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  return (rounds + 3) / 4;
#else
  return rounds;
#endif
}

/* Names @model in the message of any comparison that fails from now on. */
void note_model (const HwModel *model);

/* A valid model with up to @max_levels levels and about @max_upper as its last u. A third have a
 * capacity; loads of exactly 1 and the extreme values of l are common. */
HwModel random_model (GRand *random, int max_levels, int max_upper);

/* Such a model with servers or variable work, often a start-up, and now and then a fixed level.
 * All of them can be solved exactly. */
HwModel random_general_model (GRand *random, int max_levels, int max_upper);

/* A small such model with one or more of patience, bursts, an arrival CV, no servers at the normal
 * level, and u = 0. */
HwModel random_impatient_model (GRand *random, int max_levels, int max_upper);

/* A model of either kind, with up to six pins that are nothing like it. */
HwScenario *random_scenario (GRand *random, int max_levels);

/* Makes it refer to the example log. */
void give_log (HwScenario *scenario);

/* A path in the source tree, and the text of such a file. */
char *source_path (const char *relative);
char *read_source (const char *relative);

/* A path in XDG_CACHE_HOME, which the test environment points at a scratch folder. */
char *scratch_path (const char *name);

char *read_file (const char *path);

/* Returns the path of the scratch file that it has written. */
char *write_scratch (const char *name, const char *text);

/* Whether the file exists, with @part in it. */
gboolean file_holds (const char *path, const char *part);

/* A scenario, as format 1 saved it, in which nothing has its default. */
HwScenario *load_fixture (void);

/* Runs shell commands in the scratch folder, with highwater-cli on the path. Returns their output,
 * and sets @message, which is nullable, to what they wrote on stderr. */
char *run_script (const char *script, int expected_status, char **message);

/* That @script prints all that is in @json; and that it refuses, with @part in its message. */
void assert_prints_json (const char *script, const char *json);
void assert_refuses (const char *script, const char *part);

/* The colour, as 0xRRGGBB, of the pixel that holds this point. */
guint32 pixel_at (cairo_surface_t *image, double x, double y);

/* Makes this locale available, to this process and its children. */
#define GERMAN "de_DE.UTF-8"
void make_german_locale (void);
