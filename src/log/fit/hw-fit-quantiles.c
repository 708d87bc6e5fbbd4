/* The sorted times are followed by a broken line, as in the method of Douglas and Peucker (1973):
 * the piece that is off by the greatest area is split where it is off most. So the points gather at
 * jumps and in the tail. */

#include "log/fit/hw-fit-quantiles.h"

#include <math.h>

#include "base/hw-number.h"

#define N_POINTS 40

/* From one rank to that of the next piece. */
typedef struct
{
  gsize from, worst;
  double area;
} Piece;

static Piece
measure (const double *times, gsize from, gsize to)
{
  const double slope = (times[to] - times[from]) / (double) (to - from);
  Piece piece = { from, from };
  double most = 0;

  for (gsize i = from + 1; i < to; i++)
    {
      const double error = fabs (times[from] + slope * (double) (i - from) - times[i]);

      piece.area += error;
      piece.worst = error > most ? i : piece.worst;
      most = MAX (most, error);
    }
  return piece;
}

/* Returns the number of @pieces. The last stands only for the end. */
static int
break_line (const double *times, gsize last, Piece *pieces)
{
  int count = 2;

  pieces[0] = measure (times, 0, last);
  pieces[1] = (Piece){ last };
  for (; count < N_POINTS; count++)
    {
      int worst = 0;

      for (int i = 1; i < count; i++)
        worst = pieces[i].area > pieces[worst].area ? i : worst;

      const Piece split = pieces[worst];

      if (split.area <= 1e-9 * times[last])
        break;
      memmove (pieces + worst + 1, pieces + worst, (gsize) (count - worst) * sizeof (Piece));
      pieces[worst] = measure (times, split.from, split.worst);
      pieces[worst + 1] = measure (times, split.worst, pieces[worst + 2].from);
    }
  return count;
}

const HwQuantiles *
hw_fit_quantiles (const HwRecord *record, double unit)
{
  if (record->customers == NULL || record->count - record->n_unserved < 2)
    return NULL;

  g_autofree double *times = g_new (double, record->count);
  Piece pieces[N_POINTS];
  HwQuantile points[N_POINTS];
  gsize count = 0;

  for (gsize i = 0; i < record->count; i++)
    if (!isnan (record->customers[i].service))
      times[count++] = record->customers[i].service / unit;
  qsort (times, count, sizeof (double), hw_number_compare);

  const int n_points = break_line (times, count - 1, pieces),
            digits = (int) ceil (log10 ((double) count)) + 1;

  for (int i = 0; i < n_points; i++)
    points[i] =
        (HwQuantile){ hw_number_round ((double) pieces[i].from / (double) (count - 1), digits),
                      hw_number_round (times[pieces[i].from], 4) };
  return hw_quantiles_intern (points, n_points, NULL);
}
