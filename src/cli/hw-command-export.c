#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "plot/hw-export.h"
#include "scenario/hw-options.h"

/* A plot looks as the scenario has it, if it has one of that kind, and then as the options say. */
static HwPlotSource *
choose_source (const HwScenario *scenario, const char *name, const HwAssignments *looks,
               GError **error)
{
  HwPlotSpec specs[HW_MAX_SHEET] = { scenario->plots[HW_SLOT_FIRST],
                                     scenario->plots[HW_SLOT_SECOND] };
  const int n_specs = name == NULL || hw_name_equal (name, "both") ? 2 : 1;

  if (n_specs == 1)
    {
      const int kind = hw_name_find (name, hw_plot_names, error);

      if (kind < 0)
        {
          g_prefix_error (error, "--plot: ");
          return NULL;
        }
      specs[0] = hw_plot_spec ((HwPlotKind) kind);
      for (int slot = HW_N_SLOTS - 1; slot >= 0; slot--)
        if (scenario->plots[slot].kind == specs[0].kind)
          specs[0] = scenario->plots[slot];
    }

  for (int i = 0; i < n_specs; i++)
    if (!hw_assignments_apply (looks, HW_SECTION_PLOT, hw_plot_fields, &specs[i], error))
      return NULL;
  return hw_plot_source_new (scenario, specs, n_specs);
}

static gboolean
read_size (char *const *texts, HwExportOptions *options, GError **error)
{
  double width = options->width, height = options->height, points = (double) options->n_points;

  if (!hw_command_number ("--width", texts[0], hw_export_side_range, &width, error)
      || !hw_command_number ("--height", texts[1], hw_export_side_range, &height, error)
      || !hw_command_number ("--scale", texts[2], hw_export_scale_range, &options->scale, error)
      || !hw_command_number ("--points", texts[3], hw_export_points_range, &points, error))
    return FALSE;

  options->width = (int) width;
  options->height = (int) height;
  options->n_points = (gsize) points;
  return TRUE;
}

static gboolean
is_ascii (GBytes *bytes)
{
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  return g_str_is_ascii (text);
}

gboolean
hw_command_export (HwCommand *command, GError **error)
{
  g_autofree char *plot = NULL, *path = NULL;
  g_autofree char *width = NULL, *height = NULL, *scale = NULL, *points = NULL;
  g_autoptr (HwAssignments) looks = hw_assignments_new ();
  gboolean dark = FALSE, caption = TRUE;
  const GOptionEntry entries[] = {
    { "plot", 0, 0, G_OPTION_ARG_STRING, &plot, _ (hw_plot_fields[0].help), "NAME" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path,
      _ ("The file to write: .png, .svg, .pdf or .csv"), "FILE" },
    { "width", 0, 0, G_OPTION_ARG_STRING, &width,
      hw_parser_help (_ ("The width, before scaling"), _ ("960; 1280 for both")), "W" },
    { "height", 0, 0, G_OPTION_ARG_STRING, &height,
      hw_parser_help (_ ("The height, before scaling"), "540"), "H" },
    { "scale", 0, 0, G_OPTION_ARG_STRING, &scale,
      hw_parser_help (_ ("Pixels of a PNG per unit of width and height"), "1"), "S" },
    { "points", 0, 0, G_OPTION_ARG_STRING, &points,
      hw_parser_help (_ ("Points on the curve of a time"), G_STRINGIFY (HW_CURVE_POINTS)), "N" },
    { "dark", 0, 0, G_OPTION_ARG_NONE, &dark, _ ("Use a dark background"), NULL },
    { "no-caption", 0, G_OPTION_FLAG_REVERSE, G_OPTION_ARG_NONE, &caption,
      _ ("Leave out the parameters"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  hw_options_add (command->parser, hw_plot_fields + 1, looks, HW_SECTION_PLOT);
  if (!hw_command_parse_scenario (command, 0, entries, error))
    return FALSE;
  if (path == NULL)
    return hw_refuse (error, _ ("%s is required"), "-o FILE");

  g_autoptr (HwPlotSource) source = choose_source (command->scenario, plot, looks, error);

  if (source == NULL)
    return FALSE;

  HwExportOptions options = hw_export_defaults (source->n_specs);

  options.dark = dark;
  options.caption = caption;
  options.csv_style = command->csv_style;
  if (!hw_format_for_path (path, &options.format, error)
      || !read_size ((char *[]){ width, height, scale, points }, &options, error))
    return FALSE;

  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GBytes) bytes = hw_export (source, &options, cache, &command->job, error);

  g_autofree char *target = hw_file_path_for_argument (path);

  if (bytes == NULL || !hw_file_write (target, bytes, error))
    return FALSE;
  if (options.format == HW_FORMAT_CSV && !(options.csv_style & HW_CSV_MARKED) && !is_ascii (bytes))
    hw_command_note (_ ("this file has text beyond ASCII; if it is meant for Excel, add --excel"));
  return TRUE;
}
