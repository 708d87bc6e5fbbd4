/* Chooses the times at which a density is drawn, by adaptive sampling.
 *
 * Points are spread evenly first. The CDF then tells whether they have missed anything: between two
 * neighbours, the trapezoid under their chord must equal the rise of the CDF. If it does not, half
 * as many are spread, and the rest bisect the chords where the two differ most. */

#include "result/hw-curve.h"

#include <math.h>

#define POINTS_PER_REPORT 32

/* These four come to a few pixels of a plot. */
#define RESOLUTION 200      /* a linear axis shows nothing narrower than this part of it */
#define MAX_HIDDEN 0.01     /* the probability that may lie in such a spike */
#define MAX_MISFIT 0.004    /* the differences together, as a share of the probability */
#define MAX_GAP 0.01        /* between one chord and the density, as a share of the highest point */
#define FEWEST_TO_REFINE 64 /* with fewer points, the caller wants a sketch */
#define ROUNDS 64           /* of bisection: so many can find a spike 2⁻⁶⁴ of a chord wide */

/* Two neighbours, by the index of the first. */
typedef struct
{
  gsize index;
  double misfit;
} Chord;

/* Whether the start holds much more than a smooth curve would put there. */
static gboolean
has_spike (const HwDistribution *distribution, double width)
{
  const double first = hw_distribution_at (distribution, width).cdf;
  const double second = hw_distribution_at (distribution, 2 * width).cdf;

  return (first - distribution->atom) - (second - first) > MAX_HIDDEN * (1 - distribution->atom);
}

static void
choose_range (const HwDistribution *distribution, HwCurve *curve)
{
  const double continuous = 1 - distribution->atom;
  const double median = hw_distribution_quantile (distribution, 1 - 0.5 * continuous);

  curve->to = hw_distribution_quantile (distribution, 1 - 1e-3 * continuous);
  curve->logarithmic =
      curve->to > RESOLUTION * median || has_spike (distribution, curve->to / RESOLUTION);
  if (curve->logarithmic)
    curve->from = hw_distribution_quantile (distribution, 1 - 0.998 * continuous);
  else if (curve->to < 2 * median)
    curve->from = hw_distribution_quantile (distribution, distribution->atom + 1e-5 * continuous);

  /* Nearly all the mass may be in one spike. */
  if (distribution->n_spikes > 0 && !curve->logarithmic && curve->to < 2 * median)
    curve->to = 2 * median;
  if (!curve->logarithmic && (curve->from < curve->to / 3 || distribution->n_spikes > 0))
    curve->from = 0;
}

/* Slightly denser at the start, where a fast level leaves a narrow spike. */
static void
spread_linearly (HwCurve *curve, int count)
{
  const double from = curve->from, width = curve->to - from;

  for (int i = 0; i < count; i++)
    {
      const double part = i / (count - 1.0);

      curve->points[i].t = from + width * part * (0.25 + 0.75 * sqrt (part));
    }
}

/* Fills the curve with @count points, the last of them at @far, which may be its end. */
static gboolean
spread (const HwDistribution *distribution, HwCurve *curve, gsize count, double far, HwJob *job,
        GError **error)
{
  const gsize n_far = far > curve->to ? count / 8 : 0;
  const gsize n_near = count - n_far;

  for (gsize i = 0; i < n_near && curve->logarithmic; i++)
    {
      const double part = (double) i / (double) (n_near - 1);

      curve->points[i].t = exp ((1 - part) * log (curve->from) + part * log (curve->to));
    }
  if (!curve->logarithmic)
    spread_linearly (curve, (int) n_near);
  for (gsize i = 0; i < n_far; i++)
    curve->points[n_near + i].t = curve->to + (far - curve->to) * (double) (i + 1) / (double) n_far;

  curve->n_points = count;
  for (gsize i = 0; i < count; i += POINTS_PER_REPORT)
    {
      if (!hw_job_report (job, (double) i / (double) count, error))
        return FALSE;
      distribution->evaluate (distribution, curve->points + i, MIN (POINTS_PER_REPORT, count - i));
    }
  return TRUE;
}

/* The area counts on a linear axis, where a table is summed, and on the one on which it is drawn.
 */
static inline double
misfit_of (const HwCurve *curve, gsize index)
{
  const HwPoint a = curve->points[index], b = curve->points[index + 1];
  const double linear = (b.t - a.t) * (a.pdf + b.pdf) / 2;
  const double drawn =
      curve->logarithmic ? log (b.t / a.t) * (a.pdf * a.t + b.pdf * b.t) / 2 : linear;

  return MAX (fabs (linear - (b.cdf - a.cdf)), fabs (drawn - (b.cdf - a.cdf)));
}

static int
compare_chords (const void *a, const void *b)
{
  const Chord *first = a, *second = b;

  if (first->misfit != second->misfit)
    return first->misfit > second->misfit ? -1 : 1;
  return first->index < second->index ? -1 : 1;
}

static int
compare_points (const void *a, const void *b)
{
  const double first = ((const HwPoint *) a)->t, second = ((const HwPoint *) b)->t;

  return (first > second) - (first < second);
}

/* Adds a point under each of the @count worst chords. One that spans decades is halved on a
 * logarithmic scale. */
static void
refine (const HwDistribution *distribution, HwCurve *curve, gsize count)
{
  const gsize n_chords = curve->n_points - 1;
  g_autofree Chord *chords = g_new (Chord, n_chords);

  for (gsize i = 0; i < n_chords; i++)
    chords[i] = (Chord){ i, misfit_of (curve, i) };
  qsort (chords, n_chords, sizeof *chords, compare_chords);

  for (const Chord *chord = chords; chord < chords + MIN (count, n_chords); chord++)
    {
      const double from = curve->points[chord->index].t, to = curve->points[chord->index + 1].t;
      const double start = MAX (from, distribution->shortest);

      curve->points[curve->n_points++] = hw_distribution_at (
          distribution, to > 4 * start ? sqrt (start) * sqrt (to) : (from + to) / 2);
    }
  qsort (curve->points, curve->n_points, sizeof (HwPoint), compare_points);
}

/* A narrow peak can be missed by far, and yet hold too little to show in the sum. */
static gboolean
fits (const HwCurve *curve, double probability)
{
  const HwPoint *points = curve->points;
  double highest = points->pdf, widest_gap = 0, sum = 0;

  for (gsize i = 1; i < curve->n_points; i++)
    {
      const double misfit = misfit_of (curve, i - 1), width = points[i].t - points[i - 1].t;
      const double excess = misfit - 2 * points[i].cdf_error;

      if (excess > widest_gap * width)
        widest_gap = excess / width;
      if (points[i].pdf > highest)
        highest = points[i].pdf;
      sum += misfit;
    }
  return sum <= MAX_MISFIT * probability && (curve->logarithmic || widest_gap <= MAX_GAP * highest);
}

static gboolean
fill (const HwDistribution *distribution, HwCurve *curve, gsize n_points, double far, HwJob *job,
      GError **error)
{
  if (!spread (distribution, curve, n_points, far, job, error))
    return FALSE;

  if (n_points < FEWEST_TO_REFINE || hw_distribution_is_estimate (distribution)
      || fits (curve, 1 - distribution->atom))
    return TRUE;

  if (!spread (distribution, curve, n_points / 2, far, job, error))
    return FALSE;
  for (gsize left = ROUNDS; left > 0; left--)
    {
      if (!hw_job_report (job, (double) curve->n_points / (double) n_points, error))
        return FALSE;
      refine (distribution, curve, (n_points - curve->n_points) / left);
    }
  return TRUE;
}

static HwCurve *
curve_new (gsize n_points)
{
  g_assert (n_points >= 2);
  return g_malloc0 (sizeof (HwCurve) + n_points * sizeof (HwPoint));
}

HwCurve *
hw_curve_sample (const HwDistribution *distribution, gsize n_points, HwJob *job, GError **error)
{
  g_autofree HwCurve *curve = curve_new (n_points);
  const double far = hw_distribution_quantile (distribution, 1 - 5e-7 * (1 - distribution->atom));

  choose_range (distribution, curve);
  return fill (distribution, curve, n_points, far, job, error) ? g_steal_pointer (&curve) : NULL;
}

HwCurve *
hw_curve_sample_between (const HwDistribution *distribution, HwTimes times, gsize n_points,
                         HwJob *job, GError **error)
{
  g_autofree HwCurve *curve = curve_new (n_points);

  curve->from = times.from;
  curve->to = times.to;
  curve->logarithmic = times.logarithmic;
  return fill (distribution, curve, n_points, times.to, job, error) ? g_steal_pointer (&curve)
                                                                    : NULL;
}
