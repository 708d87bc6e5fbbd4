#include "simulate/hw-sample.h"

#include <math.h>

#define BIN_BITS 9 /* 512 bins to a doubling, so none is wider than 0.2% */
#define LEAST_EXPONENT (-36)
#define N_BINS (64 << BIN_BITS)
#define ASKEW 1.000723 /* keeps round times off the edges of bins */
#define FEWEST 20
#define LEAST_SPIKE 0.002 /* of all times */
#define SAME_TIME 1e-6    /* the rounding of a long run's clock, as a part of a time */

/* Once closed, each count includes those of all shorter times. */
typedef struct
{
  guint32 counts[HW_N_REPLICAS];
  double latest; /* of its times */
} Bin;

struct HwTimeSample
{
  double scale;
  Bin *bins;
  int first, last; /* in use */
  double totals[HW_N_REPLICAS], zeros[HW_N_REPLICAS], sums[HW_N_REPLICAS], squares[HW_N_REPLICAS];
  double censored[HW_N_REPLICAS]; /* not among the totals */
  HwWeights weights;
  double total;
  int n_spikes, spikes[HW_MAX_SPIKES];
  double median, spread; /* of the times that are neither 0 nor in a spike */
};

typedef struct
{
  HwDistribution parent;
  HwTimeSample *sample;
} Empirical;

/* The exponent and the first bits of a double are its place on a nearly logarithmic scale. */
static int
bin_of (const HwTimeSample *self, double time)
{
  const double scaled = time * self->scale;
  gint64 bits;

  memcpy (&bits, &scaled, sizeof bits);
  return (int) CLAMP ((bits >> (52 - BIN_BITS)) - ((1023 + LEAST_EXPONENT) << BIN_BITS), 0,
                      N_BINS - 1);
}

static double
start_of (const HwTimeSample *self, int bin)
{
  return ldexp (1 + ldexp (bin % (1 << BIN_BITS), -BIN_BITS), (bin >> BIN_BITS) + LEAST_EXPONENT)
         / self->scale;
}

HwTimeSample *
hw_time_sample_new (double rate)
{
  HwTimeSample *self = g_atomic_rc_box_new0 (HwTimeSample);

  *self = (HwTimeSample){ ASKEW * rate, g_new0 (Bin, N_BINS), N_BINS, -1 };
  return self;
}

static void
sample_clear (gpointer self)
{
  g_free (((HwTimeSample *) self)->bins);
}

void
hw_time_sample_unref (HwTimeSample *self)
{
  g_atomic_rc_box_release_full (self, sample_clear);
}

void
hw_time_sample_add (HwTimeSample *self, int batch, double time)
{
  if (isnan (time))
    {
      self->censored[batch]++;
      return;
    }
  self->totals[batch]++;
  self->sums[batch] += time;
  self->squares[batch] += time * time;
  if (time <= 0)
    {
      self->zeros[batch]++;
      return;
    }

  const int bin = bin_of (self, time);

  self->bins[bin].counts[batch]++;
  self->bins[bin].latest = time;
  self->first = MIN (self->first, bin);
  self->last = MAX (self->last, bin);
}

void
hw_time_sample_merge (HwTimeSample *self, const HwTimeSample *other)
{
  for (int b = 0; b < HW_N_REPLICAS; b++)
    {
      self->totals[b] += other->totals[b];
      self->zeros[b] += other->zeros[b];
      self->sums[b] += other->sums[b];
      self->squares[b] += other->squares[b];
      self->censored[b] += other->censored[b];
    }
  for (int bin = other->first; bin <= other->last; bin++)
    {
      for (int b = 0; b < HW_N_REPLICAS; b++)
        self->bins[bin].counts[b] += other->bins[bin].counts[b];
      self->bins[bin].latest = MAX (self->bins[bin].latest, other->bins[bin].latest);
    }
  self->first = MIN (self->first, other->first);
  self->last = MAX (self->last, other->last);
}

static double
sum_of (const HwTimeSample *self, const double *batches, int omitted)
{
  return hw_weighted_sum (&self->weights, batches, omitted);
}

/* The times above 0 in one batch, up to and with @bin. */
static double
batch_through (const HwTimeSample *self, int bin, int batch)
{
  return bin < self->first || self->last < 0 ? 0 : self->bins[MIN (bin, self->last)].counts[batch];
}

static double
count_through (const HwTimeSample *self, int bin)
{
  double count = 0;

  for (int b = 0; b < HW_N_REPLICAS; b++)
    count += hw_weights_without (&self->weights, -1)[b] * batch_through (self, bin, b);
  return count;
}

static double
count_in (const HwTimeSample *self, int bin)
{
  return count_through (self, bin) - count_through (self, bin - 1);
}

static gboolean
is_spike (const HwTimeSample *self, int bin)
{
  for (int i = 0; i < self->n_spikes; i++)
    if (self->spikes[i] == bin)
      return TRUE;
  return FALSE;
}

/* Without the last digits, which are the clock's. */
static double
time_of_spike (const HwTimeSample *self, int bin)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  return g_ascii_strtod (g_ascii_formatd (text, sizeof text, "%.7g", self->bins[bin].latest), NULL);
}

/* The time at which @count of those above 0 are reached, or of those outside spikes. */
static double
time_at_count (const HwTimeSample *self, double count, gboolean smooth)
{
  int low = self->first, high = self->last;

  for (int i = 0; i < self->n_spikes && smooth; i++)
    if (count_through (self, self->spikes[i] - 1) < count)
      count += count_in (self, self->spikes[i]);
  while (low < high)
    if (count_through (self, (low + high) / 2) < count)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  if (is_spike (self, low))
    return time_of_spike (self, low);

  const double part = (count - count_through (self, low - 1)) / count_in (self, low);

  return start_of (self, low)
         + CLAMP (part, 0, 1) * (start_of (self, low + 1) - start_of (self, low));
}

void
hw_time_sample_close (HwTimeSample *self, const HwWeights *weights)
{
  self->weights = *weights;
  self->total = sum_of (self, self->totals, -1);
  if (self->last < 0)
    return;
  for (int bin = self->first + 1; bin <= self->last; bin++)
    for (int b = 0; b < HW_N_REPLICAS; b++)
      self->bins[bin].counts[b] += self->bins[bin - 1].counts[b];

  double smooth = count_through (self, self->last);

  for (int bin = self->first; bin <= self->last && self->n_spikes < HW_MAX_SPIKES; bin++)
    {
      const double count = count_in (self, bin);

      if (count > MAX (FEWEST, LEAST_SPIKE * self->total)
          && count > 4 * (count_in (self, bin - 1) + count_in (self, bin + 1)) && bin > 0
          && bin < N_BINS - 1)
        {
          self->spikes[self->n_spikes++] = bin;
          smooth -= count;
        }
    }
  self->median = time_at_count (self, smooth / 2, TRUE);
  self->spread =
      time_at_count (self, 0.75 * smooth, TRUE) - time_at_count (self, 0.25 * smooth, TRUE);
}

HwMoments
hw_time_sample_moments (const HwTimeSample *self, int omitted)
{
  const double count = sum_of (self, self->totals, omitted),
               mean = sum_of (self, self->sums, omitted) / count;
  const double variance = sum_of (self, self->squares, omitted) / count - mean * mean;

  return (HwMoments){ mean, count > 1 ? sqrt (MAX (0, variance)) : NAN };
}

double
hw_time_sample_atom (const HwTimeSample *self, int omitted)
{
  return sum_of (self, self->zeros, omitted) / sum_of (self, self->totals, omitted);
}

double
hw_time_sample_censored (const HwTimeSample *self, int omitted)
{
  const double censored = sum_of (self, self->censored, omitted);

  return censored > 0 ? censored / (censored + sum_of (self, self->totals, omitted)) : 0;
}

/* Adds @sign times each batch's count of times in (0, @t]; with @smooth, of those outside spikes.
 */
static void
add_counts (const HwTimeSample *self, double t, gboolean smooth, double sign, double *counts)
{
  const int bin = bin_of (self, t);
  const double start = start_of (self, bin);
  const double part = is_spike (self, bin)
                          ? !smooth && t >= (1 - SAME_TIME) * time_of_spike (self, bin)
                          : CLAMP ((t - start) / (start_of (self, bin + 1) - start), 0, 1);

  for (int b = 0; b < HW_N_REPLICAS; b++)
    {
      double count =
          (1 - part) * batch_through (self, bin - 1, b) + part * batch_through (self, bin, b);

      for (int i = 0; i < self->n_spikes && smooth && self->spikes[i] < bin; i++)
        count -=
            batch_through (self, self->spikes[i], b) - batch_through (self, self->spikes[i] - 1, b);
      counts[b] += sign * count;
    }
}

static HwReading
share_within (const HwTimeSample *self, double t, gboolean with_censored)
{
  double counts[HW_N_REPLICAS], totals[HW_N_REPLICAS];

  for (int b = 0; b < HW_N_REPLICAS; b++)
    {
      counts[b] = self->zeros[b];
      totals[b] = self->totals[b] + (with_censored ? self->censored[b] : 0);
    }
  if (t > 0)
    add_counts (self, t, FALSE, 1, counts);
  return hw_batch_ratio (&self->weights, counts, totals);
}

static HwReading
estimate_share_of_all (const HwDistribution *distribution, double t)
{
  const HwReading share = share_within (((const Empirical *) distribution)->sample, t, TRUE);

  return (HwReading){ MIN (1, share.value), share.error, 1, TRUE };
}

/* The mean density over a window, which narrows as the sample grows, and widens into its tails.
 * It does not reach below the shortest time, where a constant service makes the density jump. */
static HwReading
density_at (const HwTimeSample *self, double t)
{
  const double usual = MAX (0.8 * self->spread, 0.5 * fabs (t - self->median));
  const double least = start_of (self, self->first),
               narrowing = pow (count_through (self, self->last), -0.2);
  const double half = MAX (0.004 * t, narrowing * CLAMP (4 * t, usual / 8, usual));
  const double from = MAX (t - half, least > half ? least : 0), to = t + half;
  double counts[HW_N_REPLICAS] = { 0 };

  if (self->last < 0 || t < from || to <= from)
    return (HwReading){ 0 };
  add_counts (self, to, TRUE, 1 / (to - from), counts);
  add_counts (self, from, TRUE, -1 / (to - from), counts);
  return hw_batch_ratio (&self->weights, counts, self->totals);
}

static void
evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points)
{
  const HwTimeSample *self = ((const Empirical *) distribution)->sample;

  for (HwPoint *point = points; point < points + n_points; point++)
    {
      const HwReading share = share_within (self, point->t, FALSE),
                      density = density_at (self, point->t);

      *point = (HwPoint){ point->t,
                          MAX (0, density.value),
                          MIN (1, share.value),
                          MAX (0, 1 - share.value),
                          density.error,
                          share.error,
                          TRUE };
    }
}

static double
quantile_of (const HwTimeSample *self, double share)
{
  const double count = share * self->total - sum_of (self, self->zeros, -1);

  return count > 0 && self->last >= 0 ? time_at_count (self, count, FALSE) : 0;
}

/* Its interval is that of the share, read across the CDF (Woodruff, 1952). */
static HwReading
estimate_quantile (const HwDistribution *distribution, double share)
{
  const HwTimeSample *self = ((const Empirical *) distribution)->sample;
  const double t = quantile_of (self, share), error = share_within (self, t, FALSE).error;
  const gboolean is_beyond = (1 - share) * self->total < FEWEST || share + error >= 1;

  return (HwReading){
    t,
    is_beyond ? NAN : (quantile_of (self, share + error) - quantile_of (self, share - error)) / 2,
    .estimated = TRUE
  };
}

static void
clear (HwDistribution *distribution)
{
  hw_time_sample_unref (((Empirical *) distribution)->sample);
}

static HwSpike
describe_spike (const HwTimeSample *self, int bin)
{
  double counts[HW_N_REPLICAS];

  for (int b = 0; b < HW_N_REPLICAS; b++)
    counts[b] = batch_through (self, bin, b) - batch_through (self, bin - 1, b);
  return (HwSpike){ time_of_spike (self, bin),
                    hw_batch_ratio (&self->weights, counts, self->totals) };
}

HwDistribution *
hw_time_sample_distribution (HwTimeSample *self)
{
  if (self->total < FEWEST)
    return NULL;

  Empirical *empirical = g_new (Empirical, 1);

  *empirical =
      (Empirical){ { evaluate, hw_time_sample_moments (self, -1), hw_time_sample_atom (self, -1),
                     NAN, start_of (self, self->first), clear, NULL, estimate_quantile,
                     hw_batch_ratio (&self->weights, self->sums, self->totals).error,
                     self->n_spikes, .censored = hw_time_sample_censored (self, -1),
                     estimate_share_of_all },
                   g_atomic_rc_box_acquire (self) };
  for (int i = 0; i < self->n_spikes; i++)
    empirical->parent.spikes[i] = describe_spike (self, self->spikes[i]);
  return &empirical->parent;
}
