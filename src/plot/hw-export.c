#include "plot/hw-export.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

const HwRange hw_export_side_range = { 100, 20000, HW_NUMBER_WHOLE };
const HwRange hw_export_scale_range = { 0.1, 16, 0 };
const HwRange hw_export_points_range = { 2, 100000, HW_NUMBER_WHOLE };

HwExportOptions
hw_export_defaults (int n_figures)
{
  return (HwExportOptions){ .width = n_figures > 1 ? 1280 : 960,
                            .height = 540,
                            .scale = 1,
                            .n_points = HW_CURVE_POINTS,
                            .caption = TRUE };
}

/* Markup from which to make the figures again. */
static char *
write_caption (const HwPlotSource *source)
{
  const HwScenario *scenario = source->scenario;
  g_autofree char *title = g_markup_escape_text (scenario->title, -1);
  g_autofree char *model = hw_describe_model (&scenario->model, scenario->time_unit, TRUE);
  g_autofree char *costs = hw_describe_costs (scenario);
  g_autofree char *second_line = hw_plot_info (source->specs[0].kind)->page == HW_PLOT_PAGE_OPTIMIZE
                                     ? g_markup_printf_escaped ("\n%s", costs)
                                     : NULL;

  return g_strconcat (title, title[0] != '\0' ? "  ·  " : "", model, second_line, NULL);
}

static GBytes *
export_source (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache,
               HwJob *job, GError **error)
{
  g_autoptr (GPtrArray) figures = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_figure_unref);

  for (int i = 0; i < source->n_specs; i++)
    {
      HwFigure *figure = hw_plot_source_build (source, i, cache, options->n_points, job, error);

      if (figure == NULL)
        return NULL;
      if (options->format == HW_FORMAT_CSV)
        {
          char *csv = hw_table_to_csv (figure->table, options->csv_style);

          hw_figure_unref (figure);
          return g_bytes_new_take (csv, strlen (csv));
        }
      g_ptr_array_add (figures, figure);
    }

  g_autofree char *caption = options->caption ? write_caption (source) : NULL;
  const HwSheet sheet = { figures, caption, options->width, options->height, options->dark };

  return hw_picture_encode (&sheet, options->format, options->scale, error);
}

GBytes *
hw_export (const HwPlotSource *source, const HwExportOptions *options, HwCache *cache, HwJob *job,
           GError **error)
{
  if (options->format == HW_FORMAT_PNG
      && !hw_picture_check_size (options->width, options->height, options->scale, error))
    return NULL;
  if (options->format == HW_FORMAT_CSV && source->n_specs > 1)
    {
      hw_refuse (error, _ ("a CSV file holds the data of one plot, not of both"));
      return NULL;
    }

  const gboolean used_locale = hw_number_use_locale (FALSE);
  GBytes *bytes = export_source (source, options, cache, job, error);

  hw_number_use_locale (used_locale);
  return bytes;
}
