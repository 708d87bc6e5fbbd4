#include "report/hw-export-command.h"

#include "draw/hw-picture.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-scenario-file.h"

#define END_MARK "END-OF-SCENARIO" /* no line of a scenario, where each has "[" or "=" */

gboolean
hw_export_has_command (const HwPlotSource *source)
{
  return source->observation == NULL && source->plans == NULL;
}

/* @value is NULL for a flag. */
static void
add_option (GString *line, const char *key, const char *value, gboolean joins)
{
  g_string_append_printf (line, " --%s", key);
  if (value == NULL)
    return;

  const gboolean is_plain =
      value[0] != '\0'
      && value[strspn (value, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-+=:,.%/")] == '\0';
  g_autofree char *quoted = is_plain ? g_strdup (value) : g_shell_quote (value);

  g_string_append_printf (line, "%c%s", joins || value[0] == '-' ? '=' : ' ', quoted);
}

/* The scenario. */

/* Without what no figure shows, and with the usual plots. */
static HwScenario *
strip (const HwPlotSource *source)
{
  HwScenario *scenario = hw_scenario_copy (source->scenario);
  g_autoptr (HwScenario) usual = hw_scenario_new ();
  gboolean needs_log = FALSE;

  for (int i = 0; i < source->n_specs; i++)
    needs_log |= hw_plot_info (source->specs[i].kind)->page == HW_PLOT_PAGE_REPLAY;
  if (!needs_log)
    scenario->log.file[0] = '\0';
  scenario->notes[0] = scenario->name[0] = '\0';
  scenario->plan = usual->plan;
  memcpy (scenario->plots, usual->plots, sizeof scenario->plots);
  return scenario;
}

/* Whether the @texts of the fields, of which some are NULL, give @scenario. */
static gboolean
suffice (const GPtrArray *texts, const HwScenario *scenario)
{
  g_autoptr (HwAssignments) assignments = hw_assignments_new ();

  for (guint i = 0; i < texts->len; i++)
    if (texts->pdata[i] != NULL)
      hw_assignments_add (assignments, HW_SECTION_MAIN, &hw_fields[i], texts->pdata[i], "", NULL);

  g_autoptr (HwScenario) built = hw_assignments_build (assignments, NULL);

  if (built != NULL)
    memcpy (built->plots, scenario->plots, sizeof built->plots);
  return built != NULL && hw_scenario_equal (built, scenario);
}

/* Defaults depend on each other, so each option is left out on trial. Returns FALSE if options
 * cannot say it all. */
static gboolean
add_scenario_options (GString *line, const HwScenario *scenario)
{
  g_autoptr (HwAssignments) all = hw_scenario_to_assignments (scenario);
  g_autoptr (GPtrArray) texts = g_ptr_array_new ();

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    g_ptr_array_add (texts, *hw_assignments_get (all, field->key) != '\0'
                                ? (char *) hw_assignments_get (all, field->key)
                                : NULL);
  if (!suffice (texts, scenario))
    return FALSE;
  for (guint i = texts->len; i-- > 0;)
    {
      gpointer text = g_steal_pointer (&texts->pdata[i]);

      texts->pdata[i] = text != NULL && !suffice (texts, scenario) ? text : NULL;
    }
  for (guint i = 0; i < texts->len; i++)
    if (texts->pdata[i] != NULL)
      add_option (line, hw_fields[i].key, texts->pdata[i], hw_fields[i].type == HW_FIELD_SWITCH);
  return TRUE;
}

/* The plots. */

/* With a @panel from 0 on, it is for that one alone. */
static void
add_look (GString *line, const HwField *field, const char *text, int panel)
{
  const char *value = field->type == HW_FIELD_FLAG ? NULL : text;
  g_autofree char *own = g_strdup_printf ("%c:%s%s%s", 'a' + panel, field->key,
                                          value != NULL ? "=" : "", value != NULL ? value : "");

  add_option (line, panel >= 0 ? "panel" : field->key, panel >= 0 ? own : value, FALSE);
}

/* A slot keeps what was chosen for another kind of plot. */
static gboolean
counts_for (const HwField *field, HwPlotKind kind)
{
  return (field->type != HW_FIELD_VARY || hw_plot_takes (kind, HW_OPTION_VARY))
         && (field->type != HW_FIELD_MEASURES || hw_plot_takes (kind, HW_OPTION_MEASURE));
}

static void
add_looks (GString *line, const HwPlotSpec *spec, int panel)
{
  const HwPlotSpec usual = hw_plot_spec (spec->kind);

  for (const HwField *field = hw_plot_fields + 1; field->key != NULL; field++)
    {
      g_autofree char *text = hw_field_format (field, spec),
                      *plain = hw_field_format (field, &usual);
      const char *separator = hw_field_separator (field);

      if (text == NULL || g_strcmp0 (text, plain) == 0 || !counts_for (field, spec->kind))
        continue;

      g_auto (GStrv) parts = g_strsplit (text, separator != NULL ? separator : "\n", -1);

      for (char **part = parts; *part != NULL; part++)
        add_look (line, field, *part, panel);
    }
}

static void
add_plots (GString *line, const HwPlotSource *source)
{
  g_autoptr (GString) names = g_string_new (NULL);
  guint n_names = source->legend->len;

  for (int i = 0; i < source->n_specs; i++)
    g_string_append_printf (names, "%s%s",
                            i == 0                ? ""
                            : source->is_lettered ? "+"
                                                  : ",",
                            hw_plot_names[source->specs[i].kind]);
  add_option (line, "plot", names->str, FALSE);
  for (int i = 0; i < source->n_specs; i++)
    add_looks (line, &source->specs[i], source->n_specs > 1 ? i : -1);
  if (source->heading != NULL)
    add_option (line, "heading", source->heading, FALSE);
  while (n_names > 0 && source->legend->pdata[n_names - 1] == NULL)
    n_names--;
  for (guint i = 0; i < n_names; i++)
    add_option (line, "legend", source->legend->pdata[i] != NULL ? source->legend->pdata[i] : "-",
                FALSE);
}

char *
hw_export_command (const HwPlotSource *source, const HwExportOptions *options)
{
  g_autoptr (HwScenario) scenario = strip (source);
  GString *line = g_string_new ("highwater-cli export");
  const gboolean has_options = add_scenario_options (line, scenario);

  g_string_append (line, has_options ? "" : " -");
  add_plots (line, source);
  for (const HwExportKey *key = hw_export_keys; key->key != NULL; key++)
    {
      g_autofree char *text =
          hw_export_options_get (options, key->key, hw_plot_source_count_panels (source));

      if (text != NULL)
        add_option (line, key->key, key->placeholder != NULL ? text : NULL, FALSE);
    }
  if (options->format == HW_FORMAT_CSV && (options->csv_style & HW_CSV_SEMICOLON))
    add_option (line, "semicolon", NULL, FALSE);
  if (options->format == HW_FORMAT_CSV && (options->csv_style & HW_CSV_MARKED))
    add_option (line, "excel", NULL, FALSE);
  g_string_append_printf (line, " -o figure.%s", hw_format_names[options->format]);
  if (!has_options)
    {
      g_autofree char *text = hw_scenario_file_format (scenario);

      g_string_append_printf (line, " <<'" END_MARK "'\n%s" END_MARK, text);
    }
  return g_string_free (line, FALSE);
}
