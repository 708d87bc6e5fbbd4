#include "solve/tuned/hw-line.h"

#include <math.h>

#include "base/hw-simd.h"

void
hw_line_init (HwLine *self, int last, double ratio, double serve)
{
  double *memory = g_new0 (double, last + 4 * HW_BLOCK);

  *self = (HwLine){ memory, hw_align (memory) + HW_BLOCK, HW_NO_EXTENT, last, ratio, serve };
}

void
hw_line_clear (HwLine *self)
{
  g_free (self->memory);
}

HW_KERNEL static void
shift_down (double *cells, HwExtent positions, double serve)
{
  for (int j = positions.first & -HW_BLOCK; j <= positions.last; j += HW_BLOCK / 2)
    *(HwHalfBlock *) (cells + j) = HW_DENORMAL_GUARD
                                   + (1 - serve) * *(const HwHalfBlock *) (cells + j)
                                   + serve * *(const HwHalfBlock *) (cells + j + 1);
}

void
hw_line_advance (HwLine *self, HwChainStep *step)
{
  if (hw_extent_is_empty (self->positions))
    return;

  self->cells[self->last + 1] = self->ratio * self->cells[self->last];
  self->positions.first = MAX (1, self->positions.first - 1);
  step->departed += self->serve * self->cells[1];
  step->began_service += self->serve * self->cells[2];
  shift_down (self->cells, self->positions, self->serve);
}

void
hw_line_take (HwLine *self, HwLine *other)
{
  double *restrict to = self->cells, *restrict from = other->cells;

  for (int j = other->positions.first; j <= other->positions.last; j++)
    to[j] += hw_take (&from[j]);
  self->positions = hw_extent_join (self->positions, other->positions);
  other->positions = HW_NO_EXTENT;
}

static double
weight_of (const HwLine *self, int position)
{
  return position == self->last ? 1 / (1 - self->ratio) : 1;
}

double
hw_line_trim (HwLine *self, double negligible)
{
  HwExtent *kept = &self->positions;
  double dropped = 0;

  for (; !hw_extent_is_empty (*kept)
         && weight_of (self, kept->last) * self->cells[kept->last] < negligible;
       kept->last--)
    dropped += weight_of (self, kept->last) * hw_take (&self->cells[kept->last]);
  for (; kept->first < kept->last && self->cells[kept->first] < negligible; kept->first++)
    dropped += hw_take (&self->cells[kept->first]);
  if (hw_extent_is_empty (*kept))
    *kept = HW_NO_EXTENT;
  return dropped;
}

double
hw_line_misfit (const HwLine *self, double enough)
{
  double expected = self->cells[1], misfit = 0;

  for (int j = 2; j <= self->last && misfit <= enough; j++)
    {
      expected = expected * self->ratio + HW_DENORMAL_GUARD;
      misfit += weight_of (self, j) * fabs (self->cells[j] - expected);
    }
  return misfit;
}
