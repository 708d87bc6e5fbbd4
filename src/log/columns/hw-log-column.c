#include "log/columns/hw-log-column.h"

#include <math.h>

#include "base/hw-clock.h"
#include "base/hw-number.h"

#define N_FIRST 1000
#define FEWEST_CLOCKS 12 /* so many other numbers all look like clocks about once in 500 logs */
#define JITTER 0.02      /* of a step that is still equal */

/* Of Poisson arrivals on a coarse clock, at most 1/e have both the usual step and the usual ties.
 */
#define LEAST_EVEN 0.7

struct HwColumnSurvey
{
  HwColumnTally tallies[HW_N_DATUM_KINDS];
  gboolean has_outcomes;
  int n_first;
  double first[N_FIRST];
  guint8 first_kinds[N_FIRST];
};

HwColumnSurvey *
hw_column_survey_new (void)
{
  return g_new0 (HwColumnSurvey, 1);
}

void
hw_column_survey_free (HwColumnSurvey *self)
{
  g_free (self);
}

gboolean
hw_column_survey_has_begun (const HwColumnSurvey *self)
{
  return self->n_first == N_FIRST;
}

static gboolean
is_whole (double value, double tolerance)
{
  return fabs (value - round (value)) <= tolerance;
}

static void
add_number (HwColumnTally *tally, HwDatum datum)
{
  const double value = datum.whole + datum.part;

  tally->steps_of_one += tally->count > 0 && value == tally->last + 1 && datum.n_digits > 0;
  tally->has_integer |= datum.n_digits > 0;
  tally->has_fraction |= !is_whole (value, 1e-14 * fabs (value)) && datum.doubt != ',';
  tally->is_fine |= !is_whole (1000 * value, 1e-6);
  tally->is_ragged |= !is_whole (HW_DAY * value, 0.05);
  if (tally->decimal == 0)
    tally->decimal = datum.decimal;
  for (int i = 0; i < 2; i++)
    {
      HwDatum clock = datum;

      tally->clocks[i] += hw_datum_make_clock (&clock, 4 + 2 * i);
    }
  tally->dates += hw_datum_make_date (&datum) && hw_datum_any_day (&datum) > 0;
}

void
hw_column_survey_add (HwColumnSurvey *self, const char *cell)
{
  HwDatum datum;

  hw_datum_parse (cell, &datum);
  if (datum.kind == HW_DATUM_MISSING)
    return;

  HwColumnTally *tally = &self->tallies[datum.kind];
  const double value = datum.whole + datum.part
                       + (datum.kind >= HW_DATUM_DATE ? HW_DAY * hw_datum_any_day (&datum) : 0);

  if (self->n_first < N_FIRST)
    {
      self->first_kinds[self->n_first] = (guint8) MIN (datum.kind, HW_DATUM_DATE);
      self->first[self->n_first++] = value;
    }
  if (datum.kind == HW_DATUM_NUMBER)
    add_number (tally, datum);
  if (datum.kind == HW_DATUM_TEXT && !self->has_outcomes)
    self->has_outcomes = hw_log_says_unserved (cell);
  if (tally->count++ == 0)
    {
      tally->last = tally->least = tally->most = value;
      tally->first_offset = datum.offset;
    }
  tally->rises += value > tally->last;
  tally->falls += value < tally->last;
  tally->long_falls += tally->last - value > 600 && tally->last - value < HW_DAY / 2;
  tally->ranges += datum.range > 0;
  tally->short_clocks += datum.is_short;
  tally->whole_minutes += datum.lacks_seconds;
  tally->offsets_vary |=
      datum.offset != tally->first_offset || (datum.range > 0 && !datum.has_offset);
  tally->first = tally->first != 0 ? tally->first : value;
  tally->last = value;
  tally->least = MIN (tally->least, value);
  tally->most = MAX (tally->most, value);
}

static double
median (const double *values, int count)
{
  g_autofree double *sorted = g_memdup2 (values, (gsize) count * sizeof (double));

  qsort (sorted, (gsize) count, sizeof (double), hw_number_compare);
  return sorted[(count - 1) / 2];
}

/* A run is of equal values, and a step leads from it to the next. */
static void
measure_steps (const HwColumnSurvey *self, HwLogColumn *column)
{
  double steps[N_FIRST], runs[N_FIRST], before = NAN, run = 0, n_even = 0;
  int count = 0;

  column->divisor = 300;
  column->is_even = column->has_ties = FALSE;
  for (int i = 0; i < self->n_first; i++)
    if (self->first_kinds[i] == MIN (column->kind, HW_DATUM_DATE))
      {
        HwDatum datum = { HW_DATUM_NUMBER, self->first[i], .n_digits = 1 };

        if (column->clock_digits > 0)
          hw_datum_make_clock (&datum, column->clock_digits);

        const double value = datum.whole;

        if (run > 0 && value != before)
          {
            steps[count] = value - before;
            runs[count++] = run;
            run = 0;
          }
        column->has_ties |= ++run > 1;
        before = value;
        while (column->divisor > 0 && fmod (value, column->divisor) != 0)
          column->divisor = column->divisor == 300 ? 60 : column->divisor == 60 ? 1 : 0;
      }
  if (count < 2)
    return;

  const double usual_step = median (steps, count), usual_run = median (runs, count);

  for (int i = 0; i < count; i++)
    n_even += fabs (steps[i] / usual_step - 1) <= JITTER && runs[i] == usual_run;
  column->is_even = n_even >= LEAST_EVEN * count;
}

/* Whole hundreds could be any numbers. */
static int
find_clock_digits (const HwColumnSurvey *self, const HwLogColumn *column)
{
  const HwColumnTally *values = &column->values;
  gboolean has_minutes = FALSE;

  for (int i = 0; i < self->n_first; i++)
    has_minutes |= fmod (self->first[i], 100) != 0;
  if (column->kind != HW_DATUM_NUMBER || values->count < FEWEST_CLOCKS || !has_minutes
      || column->unit > 0 || !column->is_ordered || values->most - values->least < 100
      || !(column->words
           & (HW_WORD_TIME | HW_WORD_START | HW_WORD_END | HW_WORD_INTERVAL | HW_WORD_ARRIVAL))
      || (column->words & HW_WORD_DATE))
    return 0;
  return values->clocks[0] == values->count                                            ? 4
         : values->clocks[1] == values->count && values->most - values->least >= 10000 ? 6
                                                                                       : 0;
}

void
hw_column_survey_conclude (const HwColumnSurvey *self, HwLogColumn *column)
{
  const HwColumnTally *tallies = self->tallies, *values = &column->values;
  HwDatumKind usual = HW_DATUM_NUMBER;

  for (HwDatumKind kind = usual; kind < HW_N_DATUM_KINDS; kind++)
    usual = tallies[kind].count >= tallies[usual].count ? kind : usual;
  column->kind =
      tallies[usual].count > 0 && 3 * tallies[usual].count >= tallies[HW_DATUM_TEXT].count
          ? usual
          : HW_DATUM_TEXT;
  column->values = tallies[column->kind];
  column->is_ordered = 4 * MIN (values->rises, values->falls) < MAX (values->rises, values->falls);
  column->is_counter = values->count > 2 && values->rises + 1 == values->count
                       && values->steps_of_one >= MIN (values->count, N_FIRST) - 1;
  column->has_outcomes = self->has_outcomes;
  column->may_be_date = 10 * values->dates > 9 * values->count;
  column->has_ranges = 2 * values->ranges > values->count && values->offsets_vary;
  column->clock_digits = find_clock_digits (self, column);
  measure_steps (self, column);
  if (column->clock_digits > 0)
    column->kind = HW_DATUM_CLOCK;
}
