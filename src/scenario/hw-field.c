#include "scenario/hw-field.h"

#include <math.h>

#include "base/hw-text.h"

const HwField *
hw_field_find (const HwField *fields, const char *key, GError **error)
{
  g_autoptr (GPtrArray) keys = g_ptr_array_new_null_terminated (32, NULL, TRUE);

  for (const HwField *field = fields; field->key != NULL; field++)
    g_ptr_array_add (keys, (gpointer) field->key);

  const int index = hw_name_find (key, (const char *const *) keys->pdata, error);

  return index >= 0 ? &fields[index] : NULL;
}

gboolean
hw_field_is_number (const HwField *field)
{
  return field->type <= HW_FIELD_RATE;
}

double
hw_field_get_number (const HwField *field, const HwScenario *scenario)
{
  gconstpointer member = (const char *) scenario + field->offset;

  if (field->range.flags & HW_NUMBER_WHOLE)
    return *(const int *) member;
  if (field->type == HW_FIELD_RATE)
    return scenario->model.lambda / *(const double *) member;
  return *(const double *) member;
}

/* λ/μ, without letting the rounding of the division take it just past a limit. */
static double
load_for_rate (double lambda, double mu)
{
  static const double limits[] = { HW_MIN_RHO, HW_MAX_STABLE_RHO, HW_MAX_RHO };

  for (gsize i = 0; i < G_N_ELEMENTS (limits); i++)
    if (fabs (lambda / mu - limits[i]) < 1e-15 * limits[i])
      return limits[i];
  return lambda / mu;
}

void
hw_field_set_number (const HwField *field, HwScenario *scenario, double value)
{
  gpointer member = (char *) scenario + field->offset;

  if (field->range.flags & HW_NUMBER_WHOLE)
    *(int *) member = (int) value;
  else if (field->type == HW_FIELD_RATE)
    *(double *) member = load_for_rate (scenario->model.lambda, value);
  else
    *(double *) member = value;
}
