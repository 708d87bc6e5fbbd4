#include "lesson/hw-stage.h"

#include "base/hw-text.h"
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
};

const char *const hw_stage_keys[] = { "hide",        "free",  "start", "follow", "pause",
                                      "pause-after", "speed", "seed",  "views",  NULL };

/* In the order in which they are moved, so that none pushes one that has its value. */
static const HwFault sliders[] = { { HW_PARAMETER_SERVERS, 0 },  { HW_PARAMETER_SERVERS, 1 },
                                   { HW_PARAMETER_RHO, 0 },      { HW_PARAMETER_RHO, 1 },
                                   { HW_PARAMETER_CAPACITY, 0 }, { HW_PARAMETER_UPPER, 0 },
                                   { HW_PARAMETER_LOWER, 0 } };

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

static gboolean
parse_sliders (const char *text, guint *set, GError **error)
{
  const char *keys[G_N_ELEMENTS (sliders) + 1] = { NULL };

  for (gsize i = 0; i < G_N_ELEMENTS (sliders); i++)
    keys[i] = hw_field_of (sliders[i].parameter, sliders[i].index)->key;
  return parse_set (text, keys, set, error);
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
      return parse_set (text, hidden, &stage->hidden, error);
    case KEY_FREE:
      return parse_sliders (text, &stage->free, error);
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

gboolean
hw_stage_frees (const HwStage *stage, HwParameter parameter, int index)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sliders); i++)
    if (sliders[i].parameter == parameter && sliders[i].index == index && (stage->free & 1U << i))
      return TRUE;
  return stage->free == 0;
}

gboolean
hw_stage_frees_pool (const HwStage *stage)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sliders); i++)
    if ((sliders[i].parameter == HW_PARAMETER_RHO || sliders[i].parameter == HW_PARAMETER_SERVERS)
        && (stage->free & 1U << i))
      return TRUE;
  return FALSE;
}

gboolean
hw_stage_allows (const HwStage *stage, const HwScenario *before, const HwScenario *after)
{
  HwModel model = before->model;

  if (stage->free == 0)
    return TRUE;
  for (gsize i = 0; i < G_N_ELEMENTS (sliders); i++)
    {
      const double value = hw_model_get (&after->model, sliders[i].parameter, sliders[i].index);

      if ((stage->free & 1U << i)
          && value != hw_model_get (&model, sliders[i].parameter, sliders[i].index))
        hw_model_move (&model, sliders[i].parameter, sliders[i].index, value);
    }

  /* One that is free must not push one that is not. */
  for (gsize i = 0; i < G_N_ELEMENTS (sliders); i++)
    if (!(stage->free & 1U << i) && sliders[i].parameter != HW_PARAMETER_RHO
        && hw_model_get (&model, sliders[i].parameter, sliders[i].index)
               != hw_model_get (&before->model, sliders[i].parameter, sliders[i].index))
      return FALSE;
  for (const HwField *field = hw_fields; field->key != NULL; field++)
    if (g_str_equal (field->group, "Costs")
        && hw_field_get_number (field, before) != hw_field_get_number (field, after))
      return FALSE;
  for (int m = 0; m < model.pool.n_levels; m++)
    if (hw_model_has_load (&model, m)
        && G_APPROX_VALUE (hw_model_load (&model, m), hw_model_load (&after->model, m), 1e-12))
      hw_model_set_load (&model, m, hw_model_load (&after->model, m));
  return hw_model_equal (&model, &after->model);
}
