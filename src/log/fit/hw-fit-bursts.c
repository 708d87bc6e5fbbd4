/* A two-state MMPP for what the steps leave unexplained, by the moments of counts (Heffes and
 * Lucantoni, 1986). Its rate is that of the steps times a factor with the mean 1, the variance v,
 * the third central moment m and the time constant τ = T(1 − S). For a count N of mean E in a
 * window t, with x = t/τ, the second and third factorial cumulants are
 *
 *   E²·v·2(x − 1 + e^−x)/x²   and   E³·m·6(x − 2 + (x + 2)e^−x)/x³.
 *
 * v and τ come from the first, by least squares over all windows. The second, at the window nearest
 * τ, gives the skewness m/v^1.5 = (1 − 2S)/√(S(1 − S)), and so S. The intervals are by the
 * jackknife over stretches of the log. */

#include <math.h>

#include "log/fit/hw-fit-private.h"

#define MOST_CELLS 131072
#define FEWEST_WINDOWS 30
#define N_BLOCKS 10
#define MISFIT 0.1       /* the part of an index by which no MMPP is expected to match a log */
#define TIME_STRIDE 1.02 /* between the values of τ that are tried */

/* Bursts are fitted where an index is so high, by so many deviations, and v at least this. */
#define NOTABLE_INDEX 1.3
#define DEVIATIONS 4.5
#define LEAST_VARIANCE 0.05

/* One event is no bursts: half of the blocks must show such a share of the excess. */
#define LEAST_IN_BLOCK 0.2

#define LEAST_SHARE 0.001

/* Over windows of one length: their number, and for each order the sum of the factorial cumulants
 * and that of the powers of E. */
typedef struct
{
  double count;
  double second, squares, third, cubes;
  double excess, means, tilt; /* of N − E, E and (N − E)²·E, with which E can be scaled */
} Sums;

typedef struct
{
  int count;
  double windows[HW_MAX_WINDOWS];
  Sums sums[HW_MAX_WINDOWS][N_BLOCKS];
} Counts;

typedef struct
{
  double variance, factor, share, time;
} Bursts;

static double
second_shape (double x)
{
  return x < 1e-3 ? 1 - x / 3 : 2 * (x + expm1 (-x)) / (x * x);
}

static double
third_shape (double x)
{
  return x < 1e-2 ? 1 - x / 2 : 6 * (x - 2 + (x + 2) * exp (-x)) / (x * x * x);
}

static double
variance_of (double factor, double share)
{
  return share * (1 - share) * pow ((factor - 1) / (1 + share * (factor - 1)), 2);
}

double
hw_fit_dispersion_at (const HwFit *fit, double window)
{
  const double share = fit->burst_share.value;

  return !fit->has_bursts
             ? 1
             : 1
                   + fit->lambda.value * window * variance_of (fit->burst_factor.value, share)
                         * second_shape (window / (fit->burst_time.value * (1 - share)));
}

/* The tick of the log's clock, if it is coarse. A window must hold a whole number of them. */
static double
find_tick (const HwRecord *record)
{
  static const double ticks[] = { 300, 60, 1, 1e-3, 1e-9 };
  gsize t = 0;

  for (gsize i = 0; i < MIN (record->count, 1000); i++)
    while (t + 1 < G_N_ELEMENTS (ticks)
           && fabs (remainder (record->customers[i].arrival, ticks[t])) > 1e-7)
      t++;
  return ticks[t];
}

static void
add_window (Sums *sums, double count, double mean)
{
  const double excess = count - mean;

  sums->count++;
  sums->second += excess * excess - count;
  sums->squares += mean * mean;
  sums->third += excess * excess * (excess - 3) + 2 * count;
  sums->cubes += mean * mean * mean;
  sums->excess += excess;
  sums->means += mean;
  sums->tilt += excess * excess * mean;
}

/* Each window is twice the one before. The lengths of the cells become their means. */
static void
count_windows (Counts *self, const HwFit *fit, const HwLog *log)
{
  const HwRecord *record = &log->record;
  const double tick = find_tick (record),
               length = fit->period > 0 ? hw_record_end (record) + HW_DAY : fit->span;
  const double width = tick * ceil (MAX (1 / fit->lambda.value, length / MOST_CELLS) / tick);
  g_autofree HwBins *cells = fit->period > 0 ? hw_bins_of_local_time (record, &log->calendar, width)
                                             : hw_bins_of_open_time (record, fit->span, width);
  HwBin *all = cells->bins;

  for (gsize i = 0; i < cells->count; i++)
    all[i].length *=
        fit->lambda.value * fit->steps[hw_fit_step_at (fit, hw_bins_middle (cells, i))].factor;
  for (gsize count = cells->count;
       self->count < HW_MAX_WINDOWS && fit->span >= FEWEST_WINDOWS * ldexp (width, self->count);
       count /= 2)
    {
      for (gsize i = 0; i < count; i++)
        if (all[i].length > 0)
          add_window (&self->sums[self->count][i * N_BLOCKS / count], all[i].count, all[i].length);
      for (gsize i = 0; i < count / 2; i++)
        all[i] = (HwBin){ all[2 * i].count + all[2 * i + 1].count,
                          all[2 * i].length + all[2 * i + 1].length };
      self->windows[self->count] = ldexp (width, self->count);
      self->count++;
    }
}

/* Of all blocks but that one, or of all with −1. The means are scaled to the arrivals in those. */
static Sums
add_up (const Counts *self, int window, int left_out)
{
  Sums all = { .squares = DBL_MIN, .cubes = DBL_MIN, .means = DBL_MIN };

  for (int b = 0; b < N_BLOCKS; b++)
    if (b != left_out)
      {
        const Sums *more = &self->sums[window][b];

        all =
            (Sums){ all.count + more->count, all.second + more->second, all.squares + more->squares,
                    all.third + more->third, all.cubes + more->cubes,   all.excess + more->excess,
                    all.means + more->means, all.tilt + more->tilt };
      }

  const double shift = fmax (all.excess / all.means, -0.99);

  all.second -= shift * shift * all.squares;
  all.third += shift * (2 * shift * shift * all.cubes - 3 * all.tilt);
  all.squares *= pow (1 + shift, 2);
  all.cubes *= pow (1 + shift, 3);
  return all;
}

static double
index_of (Sums sums, double mean)
{
  return 1 + mean * sums.second / sums.squares;
}

/* Sets the variance, and τ in the place of the time. */
static Bursts
match_indices (const Counts *self, double lambda, int left_out)
{
  double excesses[HW_MAX_WINDOWS], weights[HW_MAX_WINDOWS], best = 0;
  const double shortest = self->windows[0] / 8, longest = self->windows[self->count - 1];
  Bursts found = { 0, .time = shortest };

  for (int i = 0; i < self->count; i++)
    {
      const Sums sums = add_up (self, i, left_out);

      excesses[i] = index_of (sums, lambda * self->windows[i]) - 1;
      weights[i] =
          1 / (pow (1 + MAX (0, excesses[i]), 2) * (2 / MAX (1, sums.count) + MISFIT * MISFIT));
    }
  for (int trial = 0; shortest * pow (TIME_STRIDE, trial) <= longest; trial++)
    {
      const double time = shortest * pow (TIME_STRIDE, trial);
      double product = 0, square = 0;

      for (int i = 0; i < self->count; i++)
        {
          const double shape = lambda * self->windows[i] * second_shape (self->windows[i] / time);

          product += weights[i] * shape * excesses[i];
          square += weights[i] * shape * shape;
        }
      if (product > 0 && product * product / square > best)
        {
          best = product * product / square;
          found = (Bursts){ product / square, .time = time };
        }
    }
  return found;
}

/* The greatest share with which a model's factor can give @variance. */
static double
find_most_share (double variance)
{
  double low = LEAST_SHARE, high = 1 - LEAST_SHARE;

  for (int i = 0; i < 50; i++)
    *(variance_of (HW_MAX_BURST_FACTOR, (low + high) / 2) >= variance ? &low : &high) =
        (low + high) / 2;
  return low;
}

static Bursts
match_moments (const Counts *self, double lambda, int left_out)
{
  Bursts found = match_indices (self, lambda, left_out);
  const int nearest =
      (int) CLAMP (round (log2 (found.time / self->windows[0])), 0, self->count - 1);
  const Sums sums = add_up (self, nearest, left_out);
  const double x = self->windows[nearest] / found.time;
  const double skewness =
      CLAMP (sums.third / sums.cubes / third_shape (x)
                 / pow (fmax (LEAST_VARIANCE, sums.second / sums.squares / second_shape (x)), 1.5),
             -1e3, 1e3);

  found.share = CLAMP ((1 - skewness / sqrt (skewness * skewness + 4)) / 2, LEAST_SHARE,
                       find_most_share (found.variance));

  const double spread = sqrt (found.variance / (found.share * (1 - found.share)));

  found.factor = spread * found.share < 1
                     ? MIN (HW_MAX_BURST_FACTOR, 1 + spread / (1 - spread * found.share))
                     : HW_MAX_BURST_FACTOR;
  found.time /= 1 - found.share;
  return found;
}

static gboolean
shows_bursts (const Counts *self, double lambda, int window)
{
  const Sums all = add_up (self, window, -1);
  int n_showing = 0;

  for (const Sums *block = self->sums[window]; block < self->sums[window] + N_BLOCKS; block++)
    n_showing += block->second * all.squares > LEAST_IN_BLOCK * all.second * block->squares;
  return 2 * n_showing >= N_BLOCKS
         && index_of (all, lambda * self->windows[window])
                > MAX (NOTABLE_INDEX, 1 + DEVIATIONS * sqrt (2 / all.count));
}

/* Half the 95% interval, from @values that are each without one block. */
static double
jackknife (const double *values)
{
  double mean = 0, squares = 0;

  for (int b = 0; b < N_BLOCKS; b++)
    mean += values[b] / N_BLOCKS;
  for (int b = 0; b < N_BLOCKS; b++)
    squares += pow (values[b] - mean, 2);
  return hw_student_t (N_BLOCKS - 1) * sqrt (squares * (N_BLOCKS - 1) / N_BLOCKS);
}

/* The intervals are symmetric in the logarithms of F − 1, of the odds of S, and of T. */
static void
adopt_bursts (HwFit *fit, const Counts *counts, Bursts found)
{
  double excesses[N_BLOCKS], odds[N_BLOCKS], times[N_BLOCKS];

  for (int b = 0; b < N_BLOCKS; b++)
    {
      const Bursts other = match_moments (counts, fit->lambda.value, b);

      excesses[b] = log (fmax (other.factor - 1, 1e-3));
      odds[b] = log (other.share / (1 - other.share));
      times[b] = log (other.time);
    }

  const double excess = exp (jackknife (excesses)), odd = exp (jackknife (odds)),
               time = exp (jackknife (times)), against = (1 - found.share) / found.share;

  fit->burst_factor =
      (HwAsymmetricEstimate){ found.factor, 1 + (found.factor - 1) / excess,
                              MIN (HW_MAX_BURST_FACTOR, 1 + (found.factor - 1) * excess) };
  fit->burst_share =
      (HwAsymmetricEstimate){ found.share, 1 / (1 + against * odd), 1 / (1 + against / odd) };
  fit->burst_time = (HwAsymmetricEstimate){ found.time, found.time / time, found.time * time };
}

void
hw_fit_bursts (HwFit *fit, const HwLog *log)
{
  g_autofree Counts *counts = g_new0 (Counts, 1);
  const double lambda = fit->lambda.value;
  gboolean is_shown = FALSE;

  count_windows (counts, fit, log);
  for (int i = 0; i < counts->count; i++)
    is_shown |= shows_bursts (counts, lambda, i);

  const Bursts found = is_shown ? match_moments (counts, lambda, -1) : (Bursts){ 0 };

  fit->has_bursts = found.variance >= LEAST_VARIANCE;
  if (fit->has_bursts)
    adopt_bursts (fit, counts, found);

  fit->n_windows = counts->count;
  for (int i = 0; i < counts->count; i++)
    {
      const double window = counts->windows[i];
      double indices[N_BLOCKS];

      for (int b = 0; b < N_BLOCKS; b++)
        indices[b] = index_of (add_up (counts, i, b), lambda * window);
      fit->dispersion[i] =
          (HwDispersion){ window,
                          { MAX (0, index_of (add_up (counts, i, -1), lambda * window)),
                            jackknife (indices), 0, TRUE },
                          hw_fit_dispersion_at (fit, window) };
    }
}
