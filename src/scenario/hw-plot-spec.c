#include "scenario/hw-plot-spec.h"

#include <glib/gi18n.h>

#define NAME(kind, builder, name, ...) name,
#define INFO(kind, builder, ...) { __VA_ARGS__ },

const char *const hw_plot_names[] = { HW_PLOT_TABLE (NAME) NULL };

const HwPlotInfo *
hw_plot_info (HwPlotKind kind)
{
  static const HwPlotInfo infos[] = { HW_PLOT_TABLE (INFO) };

  return &infos[kind];
}

gboolean
hw_plot_takes (HwPlotKind kind, HwPlotOptions option)
{
  return (hw_plot_info (kind)->options & option) != 0;
}

HwPlotSpec
hw_plot_spec (HwPlotKind kind)
{
  return (HwPlotSpec){
    .kind = kind,
    .measure = kind == HW_PLOT_TRADE_OFF ? HW_MEASURE_SOJOURN_MEAN : HW_MEASURE_COST_TOTAL,
    .against = HW_NO_MEASURE,
    .vary = "upper",
  };
}

/* A start-up is paid for, but is no time above normal. The policies that are compared have one even
 * while the model is at a fixed level. */
HwMeasure
hw_plot_against (const HwPlotSpec *spec, const HwModel *model)
{
  if (spec->against != HW_NO_MEASURE)
    return spec->against;
  return model->pool.startup > 0 ? HW_MEASURE_COST_RUNNING : HW_MEASURE_TIME_RAISED;
}

/* Costs are rates too, but of another thing. */
static gboolean
have_same_unit (HwMeasure a, HwMeasure b)
{
  return hw_measure_unit (a) == hw_measure_unit (b)
         && hw_measure_is_cost (a) == hw_measure_is_cost (b);
}

int
hw_plot_panel_of (const HwPlotSpec *spec, int index)
{
  int panels[HW_MAX_MEASURES] = { 0 }, count = 0;

  for (int i = 0; i <= index; i++)
    {
      int first = 0;

      while (!have_same_unit (hw_plot_measure (spec, first), hw_plot_measure (spec, i)))
        first++;
      panels[i] = first < i ? panels[first] : count++;
    }
  return panels[index];
}

int
hw_plot_count_panels (const HwPlotSpec *spec)
{
  int count = 1;

  for (int i = 0; i < hw_plot_count_measures (spec); i++)
    count = MAX (count, 1 + hw_plot_panel_of (spec, i));
  return count;
}

void
hw_plot_spec_drop_stale_ranges (HwPlotSpec *spec, const HwPlotSpec *before, const HwModel *model)
{
  const gboolean other_kind = spec->kind != before->kind || spec->pair != before->pair;
  const gboolean other_x = other_kind
                           || hw_plot_against (spec, model) != hw_plot_against (before, model)
                           || g_strcmp0 (spec->vary, before->vary) != 0;
  const gboolean other_y = other_kind || spec->view != before->view || spec->log != before->log
                           || spec->given_wait != before->given_wait
                           || (spec->measure != before->measure && spec->kind != HW_PLOT_MAP);

  if (other_x && hw_span_equal (spec->x_range, before->x_range))
    spec->x_range = (HwSpan){ 0 };
  if (other_y && hw_span_equal (spec->y_range, before->y_range))
    spec->y_range = (HwSpan){ 0 };
  if (other_x && spec->x_label == before->x_label)
    spec->x_label = NULL;
  if (other_y && spec->log == before->log && spec->y_label == before->y_label)
    spec->y_label = NULL;
  if ((other_kind || spec->family != before->family || spec->n_more != before->n_more
       || spec->mm1 != before->mm1)
      && spec->legend == before->legend)
    spec->legend = NULL;
}

gboolean
hw_plot_exists (const HwPlotSpec *spec, const HwModel *model)
{
  if (!hw_model_has_thresholds (model) && hw_plot_info (spec->kind)->timing == HW_TIMING_STAY)
    return FALSE;
  if (spec->kind == HW_PLOT_LOSSES)
    return hw_model_may_lose (model);
  if (spec->kind == HW_PLOT_CHAIN)
    return !hw_model_counts_servers (model);
  for (int i = 1; i < hw_plot_count_measures (spec); i++)
    if (!hw_measure_exists (hw_plot_measure (spec, i), model))
      return FALSE;
  return hw_plot_info (spec->kind)->level < model->pool.n_levels
         && (!hw_plot_takes (spec->kind, HW_OPTION_PAIR) || spec->pair < hw_model_top (model))
         && (!hw_plot_takes (spec->kind, HW_OPTION_MEASURE)
             || hw_measure_exists (spec->measure, model))
         && (!hw_plot_takes (spec->kind, HW_OPTION_AGAINST)
             || hw_measure_exists (hw_plot_against (spec, model), model));
}

gboolean
hw_plot_needs_promise (const HwPlotSpec *spec)
{
  for (int i = 1; i < hw_plot_count_measures (spec); i++)
    if (hw_plot_measure (spec, i) == HW_MEASURE_PROMISE_ACHIEVED)
      return TRUE;
  return spec->kind == HW_PLOT_IN_TIME
         || (hw_plot_takes (spec->kind, HW_OPTION_MEASURE)
             && spec->measure == HW_MEASURE_PROMISE_ACHIEVED)
         || (hw_plot_takes (spec->kind, HW_OPTION_AGAINST)
             && spec->against == HW_MEASURE_PROMISE_ACHIEVED);
}

char *
hw_plot_title (const HwPlotSpec *spec, const HwModel *model)
{
  const HwPlotInfo *info = hw_plot_info (spec->kind);

  if (spec->found.is_set && hw_plot_takes (spec->kind, HW_OPTION_FOUND))
    return g_strdup_printf (info->timing == HW_TIMING_SOJOURN ? _ ("Sojourn with %d ahead")
                            : spec->given_wait                ? _ ("Wait, if any, with %d ahead")
                                                              : _ ("Wait with %d ahead"),
                            spec->found.value);
  if (spec->kind == HW_PLOT_RATES && hw_model_has_shifts (model))
    return g_strdup (_ ("Shifts"));
  if (spec->given_wait && hw_plot_takes (spec->kind, HW_OPTION_GIVEN_WAIT))
    return g_strdup (_ ("Waiting time of those who wait"));
  if (hw_model_has_patience (model) && spec->kind == HW_PLOT_LOSSES)
    return g_strdup (_ ("Lost so far"));
  if (hw_model_has_patience (model) && hw_plot_takes (spec->kind, HW_OPTION_FOUND))
    return g_strdup (info->timing == HW_TIMING_SOJOURN ? _ ("Sojourn of those served")
                                                       : _ ("Wait of those served"));

  GString *title = g_string_new (_ (info->title));

  g_string_replace (title, "%s", hw_level_name (model, info->level), 1);
  return g_string_free (title, FALSE);
}
