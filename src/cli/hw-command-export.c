#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "cli/hw-progress.h"
#include "cli/hw-unused.h"
#include "report/hw-export.h"
#include "scenario/hw-options.h"

/* A plot looks as the scenario has it, if it has one of that kind. A second one of a kind is the
 * scenario's second. */
static HwPlotSpec
find_spec (const HwScenario *scenario, HwPlotKind kind, const HwPlotSpec *earlier, int n_earlier)
{
  HwPlotSpec spec = hw_plot_spec (kind);
  int wanted = 1;

  for (int i = 0; i < n_earlier; i++)
    wanted += earlier[i].kind == kind;
  for (HwSlot slot = 0; slot < HW_N_SLOTS && wanted > 0; slot++)
    if (scenario->plots[slot].kind == kind)
      {
        spec = scenario->plots[slot];
        wanted--;
      }
  return spec;
}

/* Returns their number, or 0. */
static int
choose_specs (const HwScenario *scenario, const char *text, HwPlotSpec *specs, GError **error)
{
  if (text == NULL || hw_name_equal (text, "both"))
    {
      memcpy (specs, scenario->plots, 2 * sizeof *specs);
      return 2;
    }

  g_auto (GStrv) names = g_strsplit_set (text, "+,", HW_MAX_PANELS + 1);
  const int count = (int) MAX (1, g_strv_length (names));

  if (count > HW_MAX_PANELS)
    return hw_refuse (error, _ ("a picture can have at most %d panels"), HW_MAX_PANELS);
  for (int i = 0; i < count; i++)
    {
      const int kind = hw_name_find (names[i] != NULL ? names[i] : "", hw_plot_names, error);

      if (kind < 0)
        return 0;
      specs[i] = find_spec (scenario, (HwPlotKind) kind, specs, i);
    }
  return count;
}

/* Each of @texts is "b:KEY=VALUE", or "b:KEY" for a flag. They go into @own, by panel. */
static gboolean
read_panel_options (GStrv texts, int n_panels, HwAssignments *own, GError **error)
{
  for (; texts != NULL && *texts != NULL; texts++)
    {
      g_autofree char *text = g_filename_display_name (*texts);
      const int panel = g_ascii_tolower (text[0]) - 'a';

      if (panel < 0 || panel >= HW_MAX_PANELS || text[1] != ':')
        return hw_text_refuse_form (text, "PANEL:OPTION[=VALUE]", "b:view=tail", error);
      if (panel >= n_panels)
        return hw_refuse (error, _ ("--plot names no plot (%c)"), 'a' + panel);

      g_auto (GStrv) parts = g_strsplit (text + 2, "=", 2);
      const HwField *field =
          hw_field_find (hw_plot_fields + 1, parts[0] != NULL ? parts[0] : "", error);

      if (field == NULL
          || !hw_assignments_add (own, HW_SECTION_PLOT + panel, field,
                                  parts[1] != NULL               ? parts[1]
                                  : field->type == HW_FIELD_FLAG ? "true"
                                                                 : "",
                                  "--panel", error))
        return FALSE;
    }
  return TRUE;
}

static HwPlotSource *
choose_source (const HwScenario *scenario, const char *names, const HwAssignments *looks,
               GStrv panel_options, GError **error)
{
  HwPlotSpec specs[HW_MAX_PANELS];
  const int count = choose_specs (scenario, names, specs, error);
  g_autoptr (HwAssignments) own = hw_assignments_new ();

  if (count == 0 || !read_panel_options (panel_options, count, own, error))
    {
      g_prefix_error (error, "%s: ", count == 0 ? "--plot" : "--panel");
      return NULL;
    }
  for (int i = 0; i < count; i++)
    {
      const HwPlotSpec before = specs[i];

      if (!hw_assignments_apply (looks, HW_SECTION_PLOT, hw_plot_fields, &specs[i], error)
          || !hw_assignments_apply (own, HW_SECTION_PLOT + i, hw_plot_fields, &specs[i], error))
        return NULL;
      hw_plot_spec_drop_stale_ranges (&specs[i], &before, &scenario->model);
    }

  HwPlotSource *source = hw_plot_source_new (scenario, specs, count);

  source->is_lettered = names != NULL && strchr (names, '+') != NULL;
  return source;
}

static gboolean
is_ascii (GBytes *bytes)
{
  g_autofree char *text = g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));

  return g_str_is_ascii (text);
}

static gboolean
set_option (const char *option, const char *value, gpointer options, GError **error)
{
  g_autofree char *text = g_filename_display_name (value != NULL ? value : "");

  if (hw_export_options_set (options, option + 2, text, 0, error))
    return TRUE;
  g_prefix_error (error, "%s: ", option);
  return FALSE;
}

static void
add_picture_options (HwParser *parser, HwExportOptions *options)
{
  g_autoptr (GArray) entries = g_array_new (TRUE, FALSE, sizeof (GOptionEntry));

  for (const HwExportKey *key = hw_export_keys; key->key != NULL; key++)
    {
      const int flags =
          G_OPTION_FLAG_IN_MAIN
          | (key->placeholder != NULL ? G_OPTION_FLAG_FILENAME : G_OPTION_FLAG_NO_ARG);
      const GOptionEntry entry = {
        key->key,
        0,
        flags,
        G_OPTION_ARG_CALLBACK,
        G_GNUC_EXTENSION (gpointer) set_option,
        hw_parser_help (_ (key->help), key->fallback != NULL ? _ (key->fallback) : NULL),
        key->placeholder
      };

      g_array_append_val (entries, entry);
    }
  hw_parser_add (parser,
                 g_option_group_new ("picture", _ ("Picture options:"),
                                     _ ("Show only the picture options"), options, NULL),
                 &g_array_index (entries, GOptionEntry, 0));
}

static gboolean
choose_format (const char *path, const char *name, HwFormat *format, GError **error)
{
  HwFormat by_path;

  if (name == NULL && hw_file_is_standard (path))
    return hw_refuse (error, _ ("%s is required"), "--format png|svg|pdf|csv");
  if (name == NULL)
    return hw_format_for_path (path, format, error);

  const int index = hw_name_find (name, hw_format_names, error);

  if (index < 0)
    {
      g_prefix_error (error, "--format: ");
      return FALSE;
    }
  *format = (HwFormat) index;
  if (hw_format_for_path (path, &by_path, NULL) && by_path != *format)
    return hw_refuse (error, _ ("--format says %s, but the file’s name says %s"),
                      hw_format_names[index], hw_format_names[by_path]);
  if (hw_file_is_standard (path) && (*format == HW_FORMAT_PNG || *format == HW_FORMAT_PDF)
      && isatty (STDOUT_FILENO))
    return hw_refuse (error, _ ("a picture cannot go to a terminal: redirect the output"));
  return TRUE;
}

static void
set_words (HwPlotSource *source, const char *heading, GStrv legend)
{
  g_autofree char *decoded = heading != NULL ? g_filename_display_name (heading) : NULL;

  source->heading = decoded != NULL ? hw_text_line (decoded) : NULL;
  for (; legend != NULL && *legend != NULL; legend++)
    g_ptr_array_add (source->legend,
                     g_str_equal (*legend, "-") ? NULL : g_filename_display_name (*legend));
}

/* A failure of standard output is noticed when the program ends. */
static gboolean
write_output (const char *argument, GBytes *bytes, GError **error)
{
  g_autofree char *path = hw_file_path_for_argument (argument);

  hw_progress_stop ();
  if (!hw_file_is_standard (path))
    return hw_file_write (path, bytes, error);
  (void) fwrite (g_bytes_get_data (bytes, NULL), 1, g_bytes_get_size (bytes), stdout);
  return TRUE;
}

static void
note_unused_looks (const HwCommand *command, const HwPlotSource *source)
{
  static const struct
  {
    const char *key;
    HwPlotOptions option;
  } looks[] = {
    { "view", HW_OPTION_VIEW },
    { "log", HW_OPTION_LOG },
    { "side-by-side", HW_OPTION_SIDE_BY_SIDE },
    { "mm1", HW_OPTION_MM1 },
    { "arrivals", HW_OPTION_ARRIVALS },
    { "given-wait", HW_OPTION_GIVEN_WAIT },
    { "found", HW_OPTION_FOUND },
    { "state", HW_OPTION_BALANCE },
    { "state-level", HW_OPTION_BALANCE },
    { "cut", HW_OPTION_BALANCE },
    { "measure", HW_OPTION_MEASURE },
    { "against", HW_OPTION_AGAINST },
    { "pair", HW_OPTION_PAIR },
    { "vary", HW_OPTION_VARY },
    { "log-x", HW_OPTION_LOG_X },
    { "no-current", HW_OPTION_CURRENT },
  };
  static const HwUses of_page[] = {
    [HW_PLOT_PAGE_OPTIMIZE] = HW_USES_COSTS | HW_USES_PROMISE | HW_USES_SEARCH,
    [HW_PLOT_PAGE_OVER_TIME] = HW_USES_TRAFFIC | HW_USES_MOMENT,
    [HW_PLOT_PAGE_REPLAY] = 0,
  };
  HwUses uses = HW_USES_QUEUE | HW_USES_LABELS;
  HwPlotOptions taken = 0;
  gboolean has_curve = FALSE, has_sweep = FALSE;

  for (int i = 0; i < source->n_specs; i++)
    {
      const HwPlotInfo *info = hw_plot_info (source->specs[i].kind);

      taken |= info->options;
      uses |= of_page[info->page] | (info->timing != HW_TIMING_NONE ? HW_USES_MARK : 0);
      uses |= hw_plot_needs_promise (&source->specs[i])
                      || hw_promise_is_on_wait (&source->scenario->promise)
                  ? HW_USES_PROMISE
                  : 0;
      has_sweep |= source->specs[i].kind == HW_PLOT_SWEEP;
      has_curve |= info->timing != HW_TIMING_NONE || info->page == HW_PLOT_PAGE_REPLAY;
    }
  hw_note_unused_fields (command->parser, has_sweep ? NULL : source->scenario, uses);
  if (!has_sweep && hw_parser_count (command->parser, "measure") > 1)
    hw_note (_ ("--%s is given more than once, and only the last counts"), "measure");
  hw_note_unused (command->parser, has_curve ? "" : "points");
  for (gsize i = 0; i < G_N_ELEMENTS (looks); i++)
    hw_note_unused (command->parser, taken & looks[i].option ? "" : looks[i].key);
}

static void
note_unused_picture_options (const HwCommand *command, HwFormat format)
{
  hw_note_unused (command->parser,
                  format == HW_FORMAT_CSV
                      ? "preset width height font-size font dark transparent no-caption no-markers "
                        "heading x-label y-label colors point-markers no-current"
                      : "semicolon excel");
  hw_note_unused (command->parser, format == HW_FORMAT_PNG ? "" : "scale dpi");
  hw_note_unused (command->parser, format == HW_FORMAT_SVG ? "" : "svg-text");
}

static gboolean
spares_inputs (const HwCommand *command, const char *argument, GError **error)
{
  g_autofree char *path = hw_file_path_for_argument (argument);

  return hw_file_check_spared (path, command->path, error)
         && hw_file_check_spared (path, command->scenario->log.file, error);
}

gboolean
hw_command_export (HwCommand *command, GError **error)
{
  g_autofree char *plot = NULL, *path = NULL, *format = NULL, *heading = NULL;
  g_auto (GStrv) legend = NULL, panel_options = NULL;
  g_autoptr (HwAssignments) looks = hw_assignments_new ();
  HwExportOptions options = hw_export_defaults ();
  const GOptionEntry entries[] = {
    { "plot", 0, 0, G_OPTION_ARG_STRING, &plot, _ (hw_plot_fields[0].help), "NAME" },
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &path,
      _ ("The file to write: .png, .svg, .pdf or .csv; or - for standard output"), "FILE" },
    { "format", 0, 0, G_OPTION_ARG_STRING, &format,
      _ ("The format, where the name does not say it"), "png|svg|pdf|csv" },
    { "heading", 0, 0, G_OPTION_ARG_FILENAME, &heading,
      _ ("Your own heading; an empty one leaves none"), "TEXT" },
    { "legend", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &legend,
      _ ("Your own name for the legend’s next entry; - keeps it, and an empty one removes it"),
      "TEXT" },
    { "panel", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &panel_options,
      _ ("With --plot A+B+C, an option for one panel, as in b:view=tail; may be repeated"),
      "PANEL:OPTION" },
    G_OPTION_ENTRY_NULL,
  };

  add_picture_options (command->parser, &options);
  hw_options_add (command->parser, hw_plot_fields + 1, looks, HW_SECTION_PLOT);
  if (!hw_command_parse_scenario (command, 0, entries, error))
    return FALSE;
  if (path == NULL)
    return hw_refuse (error, _ ("%s is required"), "-o FILE");

  g_autoptr (HwPlotSource) source =
      choose_source (command->scenario, plot, looks, panel_options, error);

  if (source == NULL || !choose_format (path, format, &options.format, error)
      || !spares_inputs (command, path, error))
    return FALSE;
  note_unused_looks (command, source);
  note_unused_picture_options (command, options.format);
  set_words (source, heading, legend);
  options.csv_style = command->csv_style;

  g_autoptr (HwCache) cache = hw_cache_new ();
  g_autoptr (GBytes) bytes = hw_export (source, &options, cache, &command->job, error);

  if (bytes == NULL || !write_output (path, bytes, error))
    return FALSE;
  if (options.format == HW_FORMAT_CSV && !(options.csv_style & HW_CSV_MARKED) && !is_ascii (bytes))
    hw_note (_ ("this file has text beyond ASCII; if it is meant for Excel, add --excel"));
  return TRUE;
}
