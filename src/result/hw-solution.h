/* Everything that is known about one model, whichever engine found it. Immutable, so threads may
 * share it. hw_solve() makes one. */

#pragma once

#include "model/hw-averages.h"
#include "model/hw-terms.h"
#include "result/hw-distribution.h"
#include "result/hw-marginal-cost.h"

/* The probability that may be left out, unless a far quantile needs more care. */
#define HW_TOLERANCE 1e-11

/* How much to solve. Each includes those before it. */
typedef enum
{
  HW_DETAIL_AVERAGES,      /* O(u) */
  HW_DETAIL_MOMENTS,       /* O(u²) */
  HW_DETAIL_DISTRIBUTIONS, /* O(u^2.5) */
} HwDetail;

/* What is asked of an engine. */
typedef struct
{
  HwDetail detail;
  double tolerance;
  guint64 customers; /* to simulate, if it comes to that; 0 for as many as a final answer needs */

  /* The sojourn and the wait may be those of a customer who finds a given number present. */
  gboolean is_conditional;
  int found;
  gboolean is_alone; /* and after whom nobody comes */

  /* Control variates make a simulation surer, but its error no longer follows that of similar
   * models. */
  gboolean uses_controls;
  const HwMarginalCosts *marginal_costs; /* of a similar model, for those; nullable */
} HwRequest;

typedef struct
{
  double low, high;
} HwBounds;

/* What an engine works out only when it is asked. See the functions of the same names below. */
typedef struct
{
  double (*probability) (gconstpointer state, int level, int n);
  int (*number_quantile) (gconstpointer state, double share);
  HwDistribution *(*new_stay) (gconstpointer state, int level);
  gboolean (*share_within) (gconstpointer state, HwPromise promise, double tolerance, double *share,
                            HwJob *job, GError **error); /* not of an estimate */
  gboolean (*bound_share) (gconstpointer state, HwPromise promise, HwDetail effort,
                           HwBounds *bounds, HwJob *job, GError **error); /* nullable */
  GDestroyNotify free_state;
  double (*starting) (gconstpointer state, int level, int n); /* nullable */
  double (*total_error) (gconstpointer state, int n);         /* only of an estimate */

  /* These two are called only if arrivals are not Poisson. */
  double (*in_burst) (gconstpointer state, int n);
  double (*found) (gconstpointer state, int n);
} HwSolutionMethods;

#define HW_N_REPLICAS 20
#define HW_Z 1.96

/* 97.5% of Student's t: by the first terms of its expansion, where those are good. */
static inline double
hw_student_t (double freedom)
{
  return freedom < 2   ? 12.71
         : freedom < 3 ? 4.303
                       : HW_Z + (2.372 + (2.823 + 2.556 / freedom) / freedom) / freedom;
}

#define HW_STUDENT_T 2.093 /* 97.5% of Student's t with 19 degrees of freedom */

typedef struct HwSolution HwSolution;

/* It owns its pointers, other than @engine and @methods. */
struct HwSolution
{
  HwModel model;
  HwAverages averages;
  double sd_n;

  /* From HW_DETAIL_MOMENTS. */
  HwMoments sojourn_moments, waiting_moments;
  HwMoments stay_moments[HW_MAX_LEVELS];

  /* From HW_DETAIL_DISTRIBUTIONS. Either both are there, or @out_of_reach says why not. */
  HwDistribution *sojourn;
  HwDistribution *waiting;
  char *out_of_reach;

  gboolean is_conditional; /* as in HwRequest */

  /* Only if it is simulated. Each replica has the averages and moments of the run without one of
   * its batches, so their spread tells how far to trust anything that follows from those. */
  HwSolution *replicas;
  guint64 customers;
  gboolean is_final;  /* a longer run is not to be had */
  gboolean too_short; /* to trust even its intervals */

  /* Where only the sojourn and the wait had to be simulated, the exact rest; or else NULL. The
   * functions below, and measures, answer from it whatever they can. */
  HwSolution *stationary;

  const char *engine; /* its name in hw_engines */
  const HwSolutionMethods *methods;
  gpointer state; /* the engine's own */
};

/* The times that have a distribution. */
typedef enum
{
  HW_TIMING_NONE,
  HW_TIMING_SOJOURN,
  HW_TIMING_WAITING,
  HW_TIMING_STAY, /* at one level */
} HwTiming;

void hw_solution_free (HwSolution *solution);

/* For an exact engine that has found the averages: takes the two distributions, and fills in what
 * follows from them. */
void hw_solution_take_times (HwSolution *solution, HwDistribution *sojourn,
                             HwDistribution *waiting);

static inline gboolean
hw_solution_is_estimate (const HwSolution *solution)
{
  return solution->replicas != NULL;
}

/* The solution that tells most about N and the levels. */
static inline const HwSolution *
hw_solution_stationary (const HwSolution *solution)
{
  return solution->stationary != NULL ? solution->stationary : solution;
}

/* P(N = @n, active level = @level), for any @n. */
double hw_solution_probability (const HwSolution *solution, int level, int n);

/* The part of that in which a start-up is running. */
double hw_solution_starting (const HwSolution *solution, int level, int n);

/* P(N = @n) */
double hw_solution_total (const HwSolution *solution, int n);
HwReading hw_solution_read_total (const HwSolution *solution, int n);

/* The part of that which is in a burst. */
double hw_solution_in_burst (const HwSolution *solution, int n);

/* The share of all arrivals that find @n present. */
double hw_solution_found (const HwSolution *solution, int n);

/* The least n with P(N ≤ n) ≥ @share, for 0 < @share < 1. */
int hw_solution_number_quantile (const HwSolution *solution, double share);

gboolean hw_solution_has_exact_stays (const HwSolution *solution);

/* The length of a stay at @level; the caller frees it. NULL if none ever ends, or none was seen to.
 * Quantiles and curves also need hw_solution_can_draw_stay(). */
HwDistribution *hw_solution_new_stay (const HwSolution *solution, int level);

/* Whether the whole of that distribution lies within the range of a double. */
gboolean hw_solution_can_draw_stay (const HwSolution *solution, int level);

/* The sojourn or the wait. NULL if it is out of reach. */
static inline const HwDistribution *
hw_solution_delay (const HwSolution *solution, HwPromiseOn on)
{
  return on == HW_ON_WAIT ? solution->waiting : solution->sojourn;
}

/* The share of admitted customers who are in time, from that distribution; or NaN. */
HwReading hw_solution_read_share (const HwSolution *solution, HwPromise promise);

/* The same, without the cost of the distribution beyond the promised time. Any detail will do. */
gboolean hw_solution_share_within (const HwSolution *solution, HwPromise promise, double tolerance,
                                   double *share, HwJob *job, GError **error);

/* Bounds on the same, for no more work than a solution of the detail @effort. */
gboolean hw_solution_bound_share (const HwSolution *solution, HwPromise promise, HwDetail effort,
                                  HwBounds *bounds, HwJob *job, GError **error);

/* The tolerance that gives the quantile for @share six digits. */
double hw_tolerance_for_quantile (double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSolution, hw_solution_free)
