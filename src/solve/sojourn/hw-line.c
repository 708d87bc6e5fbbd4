#include "solve/sojourn/hw-line.h"

#include <math.h>

void
hw_line_init (HwLine *self, const HwSchedule *schedule)
{
  const HwStencil *stencil = schedule->stencil;
  const int last = MAX (stencil->origin, schedule->group->ceiling + 1);

  *self = (HwLine){ schedule, HW_NO_SHEET };
  hw_sheet_open (&self->sheet, schedule, (HwExtent){ 0, hw_stencil_strip_of (stencil, last) });
}

void
hw_line_clear (HwLine *self)
{
  g_free (self->sheet.memory);
}

void
hw_line_copy_strip (HwLine *self, const HwLine *other, int strip)
{
  if (strip < other->sheet.rows.first || strip > other->sheet.rows.last)
    return;
  for (int p = 0; p < self->schedule->group->n_planes; p++)
    memcpy (hw_line_occupy (self, strip) + p * self->sheet.stride,
            hw_sheet_at (&other->sheet, p, strip), sizeof (HwBlock));
}

void
hw_line_cut (HwLine *self, int strip)
{
  if (self->sheet.rows.last == strip)
    hw_sheet_clear_row (&self->sheet, self->schedule, self->sheet.rows.last--);
}

G_ALWAYS_INLINE static inline void
take_pass (const HwSchedule *schedule, const HwSheet *sheet, const HwPass *pass, int odd,
           HwFlow *flow)
{
  const int departing = pass->at[odd].departing, last = sheet->rows.last;
  _Alignas(sizeof (HwBlock)) double sums[2 * HW_BLOCK];

  for (HwExtent run = { sheet->rows.first }; run.first <= last; run.first = run.last + 1)
    {
      run.last = run.first < schedule->n_flowing
                     ? run.first
                     : MAX (run.first, last - (last == schedule->open_strip));
      hw_walk (&(HwWalk){ pass, hw_schedule_kind (schedule, run.first), sheet, run, odd, TRUE,
                          hw_sheet_at (sheet, departing, run.first + 1) },
               sums);
      hw_flow_add_walk (flow, schedule, pass, run.first, sums);
    }
}

HW_KERNEL static void
advance (const HwSchedule *schedule, HwSheet sheet, HwFlow *flows)
{
  const HwStencil *stencil = schedule->stencil;

  for (int step = 0; step < HW_ROUND; step++)
    {
      for (const HwPass *pass = schedule->passes; pass < schedule->end; pass += 1 + pass->n_joined)
        take_pass (schedule, &sheet, pass, step % 2, &flows[step]);
      for (int strip = sheet.rows.first;
           strip <= sheet.rows.last && hw_stencil_first_of (stencil, strip) < stencil->first_unsafe;
           strip++)
        flows[step].absorbed +=
            hw_sheet_absorb (&sheet, schedule, strip, (HwExtent){ strip, strip }, !(step % 2));
    }
}

void
hw_line_advance (HwLine *self, HwFlow *flows)
{
  if (hw_extent_is_empty (self->sheet.rows))
    return;
  self->sheet.rows.first = MAX (0, self->sheet.rows.first - 1);
  advance (self->schedule, self->sheet, flows);
}

static gboolean
drop (const HwLine *self, int strip, double negligible, double *dropped)
{
  const double mass =
      hw_sheet_mass (&self->sheet, self->schedule, strip, (HwExtent){ strip, strip });

  if (mass >= negligible)
    return FALSE;
  *dropped += mass;
  hw_sheet_clear_row (&self->sheet, self->schedule, strip);
  return TRUE;
}

double
hw_line_trim (HwLine *self, double negligible)
{
  HwExtent kept = self->sheet.rows;
  double dropped = 0;

  while (kept.first <= kept.last && drop (self, kept.last, negligible, &dropped))
    kept.last--;
  while (kept.first < kept.last && drop (self, kept.first, negligible, &dropped))
    kept.first++;
  self->sheet.rows = hw_extent_is_empty (kept) ? HW_NO_EXTENT : kept;
  return dropped;
}

double
hw_line_misfit (const HwLine *self, double enough)
{
  const HwStencil *stencil = self->schedule->stencil;
  const int last = stencil->last_position - stencil->origin;
  const double *cells = self->sheet.cells;
  double expected = cells[0], misfit = 0;

  for (int i = 1; i <= last && misfit <= enough; i++)
    {
      expected = expected * stencil->ratio + HW_DENORMAL_GUARD;
      misfit += fabs (cells[i] - expected) / (i == last ? 1 - stencil->ratio : 1);
    }
  return misfit;
}
