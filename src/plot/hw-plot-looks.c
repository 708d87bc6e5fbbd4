/* What a user may change about any figure: its labels, legend, colours and point markers. */

#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "plot/hw-plot-private.h"

void
hw_plot_rename_legend (HwFigure *const *figures, guint count, const GPtrArray *names,
                       GPtrArray *entries)
{
  for (guint i = 0; i < count; i++)
    for (guint s = 0; s < figures[i]->series->len; s++)
      {
        HwSeries *series = figures[i]->series->pdata[s];
        g_autofree char *plain = series->label != NULL ? hw_markup_strip (series->label) : NULL;
        guint index = entries->len;

        if (plain == NULL)
          continue;
        if (!g_ptr_array_find_with_equal_func (entries, plain, g_str_equal, &index))
          g_ptr_array_add (entries, g_steal_pointer (&plain));
        if (index >= names->len || names->pdata[index] == NULL)
          continue;

        g_autofree char *name = hw_text_line (names->pdata[index]);

        g_free (series->label);
        series->label = name[0] != '\0' ? hw_markup_label (name) : NULL;
      }
}

GPtrArray *
hw_plot_list_names (const HwPlotSpec *spec)
{
  g_auto (GStrv) lines = g_strsplit (spec->legend != NULL ? spec->legend : "", "\n", -1);
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  for (char **line = lines; *line != NULL; line++)
    g_ptr_array_add (names, g_str_equal (*line, "-") ? NULL : g_strdup (*line));
  return names;
}

void
hw_plot_set_names (HwPlotSpec *spec, const GPtrArray *names)
{
  g_autoptr (GString) text = g_string_new (NULL);
  gsize length = 0;

  for (guint i = 0; i < names->len; i++)
    {
      g_string_append_printf (text, "%s%s", i > 0 ? "\n" : "",
                              names->pdata[i] != NULL ? (const char *) names->pdata[i] : "-");
      length = names->pdata[i] != NULL ? text->len : length;
    }
  spec->legend = length > 0 ? g_intern_string (g_string_truncate (text, length)->str) : NULL;
}

void
hw_plot_recolour (HwFigure *const *figures, guint count, const HwPlotSpec *spec)
{
  HwPalette palette;

  if (spec->colors != NULL && hw_palette_parse (spec->colors, &palette, NULL))
    hw_figures_recolour (figures, count, &palette);
}

static void
relabel (HwAxis *axis, const char *label)
{
  if (label == NULL)
    return;
  g_free (axis->title);
  axis->title = hw_markup_label (label);
}

static void
restyle_series (HwFigure *figure, const HwPlotSpec *spec)
{
  int n_lines = 0;

  for (guint s = 0; s < figure->series->len; s++)
    {
      HwSeries *series = figure->series->pdata[s];
      const gboolean is_data = series->shape == HW_SHAPE_LINE && series->readable;

      n_lines += is_data;
      if (spec->point_markers && is_data && series->symbol == 0)
        series->symbol = n_lines;
      if (spec->no_current && series->shape == HW_SHAPE_RING)
        g_ptr_array_remove_index (figure->series, s--);
    }
}

void
hw_plot_apply_looks (HwFigure *figure, const HwPlotSpec *spec)
{
  g_autoptr (GPtrArray) panels = g_ptr_array_new (), names = hw_plot_list_names (spec),
                        entries = g_ptr_array_new_with_free_func (g_free);

  relabel (&figure->y, spec->y_label);
  for (HwFigure *panel = figure; panel != NULL; panel = panel->below)
    {
      relabel (&panel->x, spec->x_label);
      restyle_series (panel, spec);
      g_ptr_array_add (panels, panel);
    }
  if (names->len > 0)
    hw_plot_rename_legend ((HwFigure **) panels->pdata, panels->len, names, entries);
  hw_plot_recolour ((HwFigure **) panels->pdata, panels->len, spec);
}
