#include "lesson/hw-stage.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "lesson/hw-working.h"
#include "model/hw-model-edit.h"
#include "scenario/hw-field-text.h"

enum
{
  KEY_HIDE,
  KEY_FREE,
  KEY_START,
  KEY_FOLLOW,
  KEY_PAUSE,
  KEY_PAUSE_AFTER,
  KEY_SPEED,
  KEY_SEED,
  KEY_VIEWS,
  KEY_SLIDERS,
  KEY_HEADLINES,
  KEY_WORKING,
};

const char *const hw_stage_keys[] = { "hide",        "free",    "start", "follow", "pause",
                                      "pause-after", "speed",   "seed",  "views",  "sliders",
                                      "headlines",   "working", NULL };

HwStage
hw_stage (void)
{
  return (HwStage){ TRUE, .speed = HW_USUAL_SPEED, .seed = 1 };
}

/* A bit for each of the @names in a list such as "a|b". */
static gboolean
parse_set (const char *text, const char *const *names, guint *set, GError **error)
{
  g_auto (GStrv) items = g_strsplit_set (text, "|,;", -1);

  for (char **item = items; *item != NULL; item++)
    {
      const int index = hw_name_find (hw_field_key_for (g_strstrip (*item)), names, error);

      if (index < 0)
        return FALSE;
      *set |= 1U << index;
    }
  return TRUE;
}

/* Whether @field sets that parameter. A rate goes with its load. */
static gboolean
sets (const HwField *field, HwParameter parameter, int index)
{
  const gboolean is_speed = field->type == HW_FIELD_RATE || field->type == HW_FIELD_TIME;

  if (parameter == HW_PARAMETER_SERVICE_TIME)
    return is_speed && field->level == HW_BOTH_LEVELS;
  return index < (hw_parameter_info (parameter)->high_key != NULL ? 2 : 1)
         && field->type != HW_FIELD_TIME && hw_field_covers (field, hw_field_of (parameter, index));
}

static void
add_slider (HwStage *stage, HwParameter parameter, int index)
{
  for (int i = 0; i < stage->n_sliders; i++)
    if (stage->sliders[i].parameter == parameter && stage->sliders[i].index == index)
      return;
  if (stage->n_sliders < HW_STAGE_ROOM
      && (hw_parameter_info (parameter)->scale != HW_SCALE_NONE
          || parameter == HW_PARAMETER_LAMBDA))
    stage->sliders[stage->n_sliders++] = (HwFault){ parameter, index };
}

/* @model is nullable. */
static void
add_sliders_for (HwStage *stage, const HwField *field, const HwModel *model)
{
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    for (int index = 0; index < 2; index++)
      if (sets (field, parameter, index)
          && (model == NULL || hw_model_heeds (model, parameter, index)))
        add_slider (stage, parameter, index);
}

void
hw_stage_add_headline (HwStage *stage, HwMeasure measure)
{
  for (int i = 0; i < stage->n_headlines; i++)
    if (stage->headlines[i] == measure)
      return;
  if (stage->n_headlines < HW_STAGE_ROOM)
    stage->headlines[stage->n_headlines++] = measure;
}

static gboolean
parse_item (HwStage *stage, int key, const char *text, GError **error)
{
  HwMeasure measure;

  if (key == KEY_HEADLINES)
    {
      if (!hw_measure_parse (text, &measure, error))
        return FALSE;
      hw_stage_add_headline (stage, measure);
      return stage->has_only_headlines = TRUE;
    }

  const HwField *field = hw_field_find (hw_fields, text, error);

  if (field == NULL)
    return FALSE;
  if (!hw_field_is_number (field) && hw_field_parameter (field) == HW_N_PARAMETERS)
    return hw_refuse (error, _ ("“%s” is no parameter of the queue"), field->key);
  if (key == KEY_FREE)
    stage->free[stage->n_free++] = field;
  else
    add_sliders_for (stage, field, NULL);
  return TRUE;
}

static gboolean
parse_list (HwStage *stage, int key, const char *text, GError **error)
{
  const guint most = key == KEY_FREE ? HW_MAX_FREE : HW_STAGE_ROOM;
  g_auto (GStrv) items = g_strsplit_set (text, "|,;", -1);

  if (g_strv_length (items) > most)
    return hw_refuse (error, _ ("there may be up to %u"), most);
  for (char **item = items; *item != NULL; item++)
    if (!parse_item (stage, key, g_strstrip (*item), error))
      return FALSE;
  return TRUE;
}

gboolean
hw_stage_parse (HwStage *stage, int key, const char *text, GError **error)
{
  static const char *const hidden[] = { "numbers", "plots", "advice", NULL };
  static const char *const pauses[] = { "switch", "joined", "left", NULL };
  static const char *const views[] = { "path", "chain", "histograms", "all", NULL };
  double number;

  switch (key)
    {
    case KEY_HIDE:
      return hw_name_equal (text, "none") || parse_set (text, hidden, &stage->hidden, error);
    case KEY_FREE:
    case KEY_SLIDERS:
    case KEY_HEADLINES:
      return parse_list (stage, key, text, error);
    case KEY_WORKING:
      stage->working = (HwCount){ TRUE, hw_name_find (text, hw_working_names, error) };
      return stage->working.value >= 0;
    case KEY_PAUSE:
      return parse_set (text, pauses, &stage->script.pauses, error);
    case KEY_FOLLOW:
      return hw_field_parse (&(HwField){ .type = HW_FIELD_FLAG }, text, &stage->script.follows,
                             error);
    case KEY_VIEWS:
      return hw_field_parse (&(HwField){ .type = HW_FIELD_CHOICE, .choices = views }, text,
                             &stage->views, error);
    case KEY_SPEED:
      return hw_number_parse (text, (HwRange){ 0.5, 1e6, 0 }, &stage->speed, error);
    default:
      if (!hw_number_parse (text,
                            key == KEY_SEED ? hw_seed_range
                                            : (HwRange){ 0, key == KEY_START ? HW_MAX_BACKLOG : 1e9,
                                                         HW_NUMBER_WHOLE },
                            &number, error))
        return FALSE;
      if (key == KEY_SEED)
        stage->seed = (guint32) number;
      else
        *(key == KEY_START ? &stage->script.start : &stage->script.pause_after) = (int) number;
      return TRUE;
    }
}

/* A load that only follows from a rate, or a rate from a load, has not changed. */
static void
add_changes (HwStage *stage, const HwModel *from, const HwModel *to)
{
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    for (int index = 0; index < MIN (hw_model_count_values (from, parameter),
                                     hw_model_count_values (to, parameter));
         index++)
      {
        const gboolean by_rate = hw_model_holds_rate (to, index),
                       by_time = by_rate && (to->policy.is_fixed || to->pool.identical_servers);

        if (hw_model_heeds (to, parameter, index)
            && hw_model_get (from, parameter, index) != hw_model_get (to, parameter, index)
            && (parameter != HW_PARAMETER_SERVICE_TIME || by_time)
            && (parameter != HW_PARAMETER_RHO || !by_rate
                || (!by_time && hw_model_mu (from, index) != hw_model_mu (to, index))))
          add_slider (stage, parameter, index);
      }
}

void
hw_stage_choose_sliders (HwStage *stage, const HwModel *earlier, const HwModel *before,
                         const HwModel *after)
{
  static const char *const usual[] = { "rho",         "upper",       "lower",   "target",
                                       "min-servers", "max-servers", "cooldown" };

  if (stage->n_sliders > 0)
    return;
  for (int i = 0; i < stage->n_free; i++)
    add_sliders_for (stage, stage->free[i], before);
  if (stage->n_sliders > 0)
    return;
  add_changes (stage, before, after);
  if (earlier != NULL)
    add_changes (stage, earlier, before);
  for (gsize i = 0; i < G_N_ELEMENTS (usual) - !hw_model_has_target (before); i++)
    add_sliders_for (stage, hw_field_find (hw_fields, usual[i], NULL), before);
}

static gboolean
names (const HwStage *stage, HwParameter parameter, int index)
{
  for (int i = 0; i < stage->n_free; i++)
    if (sets (stage->free[i], parameter, index))
      return TRUE;
  return FALSE;
}

gboolean
hw_stage_frees (const HwStage *stage, HwParameter parameter, int index)
{
  return stage->n_free == 0 || names (stage, parameter, index);
}

gboolean
hw_stage_frees_pool (const HwStage *stage)
{
  for (int i = 0; i < stage->n_free; i++)
    if (hw_field_is_of_level (stage->free[i])
        && !sets (stage->free[i], HW_PARAMETER_SERVICE_TIME, 0))
      return TRUE;
  return FALSE;
}

static gboolean
has_same_costs (const HwStage *stage, const HwScenario *before, const HwScenario *after)
{
  for (const HwField *field = hw_fields; field->key != NULL; field++)
    {
      gboolean is_free = !g_str_equal (field->group, "Costs");

      /* The price of a server sets the running costs, and so do the servers once it is given. */
      for (int i = 0; i < stage->n_free; i++)
        is_free |= stage->free[i] == field
                   || (g_strv_contains ((const char *[]){ "cost-n", "cost-h", NULL }, field->key)
                       && (g_str_equal (stage->free[i]->key, "server-cost")
                           || stage->free[i]->type == HW_FIELD_SERVERS));
      if (!is_free && hw_field_get_number (field, before) != hw_field_get_number (field, after))
        return FALSE;
    }
  return TRUE;
}

/* The capacity moves before the thresholds, so that none pushes one that has its value. */
static void
follow_free (const HwStage *stage, HwModel *model, const HwModel *after)
{
  for (int pass = 0; pass < 2; pass++)
    for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
      for (int index = 0; index < 2; index++)
        if ((hw_parameter_info (parameter)->scale == HW_SCALE_THRESHOLD) == pass
            && names (stage, parameter, index)
            && hw_model_get (after, parameter, index) != hw_model_get (model, parameter, index))
          hw_model_move (model, parameter, index, hw_model_get (after, parameter, index));
}

gboolean
hw_stage_allows (const HwStage *stage, const HwScenario *before, const HwScenario *after)
{
  static const HwFault pushed[] = { { HW_PARAMETER_SERVERS, 0 },
                                    { HW_PARAMETER_SERVERS, 1 },
                                    { HW_PARAMETER_CAPACITY },
                                    { HW_PARAMETER_UPPER },
                                    { HW_PARAMETER_LOWER } };
  HwModel model = before->model;

  if (stage->n_free == 0)
    return TRUE;
  follow_free (stage, &model, &after->model);

  /* One that is free must not push one that is not, unless that does nothing. */
  for (const HwFault *other = pushed; other < pushed + G_N_ELEMENTS (pushed); other++)
    if (!names (stage, other->parameter, other->index)
        && hw_model_heeds (&model, other->parameter, other->index)
        && hw_model_get (&model, other->parameter, other->index)
               != hw_model_get (&before->model, other->parameter, other->index))
      return FALSE;
  for (int m = 0; m < model.pool.n_levels; m++)
    if (hw_model_has_load (&model, m)
        && G_APPROX_VALUE (hw_model_load (&model, m), hw_model_load (&after->model, m), 1e-12))
      model.pool.speeds[m] = after->model.pool.speeds[m];
  return has_same_costs (stage, before, after) && hw_model_equal (&model, &after->model);
}
