#include "scenario/hw-scenario-file.h"

#include <glib/gi18n.h>

#include "base/hw-comments.h"
#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-path.h"
#include "base/hw-text.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-level-text.h"
#include "scenario/hw-variation.h"

#define NEWEST_FORMAT 3

/* The headings of the sections, in their order; then those that only sort the main section. */
static const char *const headings[] = {
  "Scenario", "Log",     "Plot 1", "Plot 2",   "Map",   "Trade-off", "Sweep", "Course", "Traffic",
  "Moment",   "Service", "Replay", "Replayed", "Pin 1", "Pin 2",     "Pin 3", "Pin 4",  "Pin 5",
  "Pin 6",    "Queue",   "Costs",  "Search",   "Plan",  "Over Time", "Plots", NULL,
};

typedef struct
{
  HwAssignments *assignments;
  const char *name;
  HwSection section;
  gboolean has_format;
} Reader;

gboolean
hw_scenario_file_check_format (const HwLine *line, gboolean *seen, GError **error)
{
  double format;

  if (*seen)
    return hw_refuse (error, _ ("“%s” is given twice"), "format");

  *seen = TRUE;
  if (hw_number_parse (line->value, (HwRange){ 1, G_MAXINT, HW_NUMBER_WHOLE }, &format, error)
      && (format <= NEWEST_FORMAT
          || hw_refuse (error,
                        _ ("this file is in format %d, from a newer Highwater; this one reads "
                           "formats up to %d"),
                        (int) format, NEWEST_FORMAT)))
    return TRUE;

  g_prefix_error (error, "format: ");
  return FALSE;
}

static gboolean
is_label (const HwField *field)
{
  return field->type == HW_FIELD_LABEL || field->type == HW_FIELD_LEGEND;
}

static gboolean
is_free_text (const HwField *field)
{
  return field->type == HW_FIELD_LINE || field->type == HW_FIELD_PARAGRAPH
         || field->type == HW_FIELD_CONDITIONS || field->type == HW_FIELD_COLORS
         || is_label (field);
}

gboolean
hw_scenario_file_add_line (HwAssignments *assignments, HwSection section, const HwField *field,
                           const HwLine *line, const char *name, GError **error)
{
  g_autofree char *origin = g_strdup_printf ("%s:%d: %s", name, line->number, field->key);

  return hw_assignments_add (assignments, section, field,
                             is_label (field)       ? line->label
                             : is_free_text (field) ? line->text
                                                    : line->value,
                             origin, error);
}

static gboolean
belongs_to_pin (const HwField *field)
{
  return g_str_equal (field->group, "Queue") || g_str_equal (field->key, "title");
}

static const HwField *
fields_of (HwSection section)
{
  if (section == HW_SECTION_LOG)
    return hw_log_fields;
  return section >= HW_SECTION_PLOT && section < HW_SECTION_PIN ? hw_plot_fields : hw_fields;
}

/* A log's path may be relative to the file that names it: to where that really is, unless the log
 * lies beside a link to it. */
static gboolean
read_log_file (const Reader *reader, HwLine line, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (reader->name);
  g_auto (HwLogSource) source = { NULL };

  hw_log_source_locate (&source, line.text, folder);
  if (!hw_file_is_resource (folder) && !g_file_test (source.file, G_FILE_TEST_EXISTS))
    {
      g_autofree char *real = hw_path_resolve (reader->name);
      g_autofree char *real_folder = reader->name[0] != '\0' ? g_path_get_dirname (real) : NULL;

      hw_log_source_locate (&source, line.text, real_folder);
    }
  line.text = source.file;
  return hw_scenario_file_add_line (reader->assignments, HW_SECTION_LOG, hw_log_fields, &line,
                                    reader->name, error);
}

static gboolean
read_format (const HwLine *line, gpointer data, GError **error)
{
  Reader *reader = data;

  return line->key == NULL || !hw_name_equal (line->key, "format")
         || hw_scenario_file_check_format (line, &reader->has_format, error);
}

static gboolean
read_line (const HwLine *line, gpointer data, GError **error)
{
  Reader *reader = data;

  if (line->key == NULL)
    {
      const int index = hw_name_find (line->group, headings, error);

      reader->section = index >= 0 && index < HW_N_SECTIONS ? (HwSection) index : HW_SECTION_MAIN;
      hw_assignments_open_section (reader->assignments, reader->section);
      return index >= 0;
    }
  if (hw_name_equal (line->key, "format"))
    return TRUE;

  const HwSection section = reader->section;
  const HwField *field = hw_field_find (fields_of (section), line->key, error);

  if (field == NULL)
    return FALSE;
  if (field == hw_log_fields)
    return read_log_file (reader, *line, error);
  if (section >= HW_SECTION_PIN && !belongs_to_pin (field))
    return hw_refuse (error, _ ("“%s” does not belong under [%s]"), field->key, headings[section]);
  return hw_scenario_file_add_line (reader->assignments, section, field, line, reader->name, error);
}

HwAssignments *
hw_scenario_file_parse (GBytes *bytes, const char *name, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_assignments_new ();
  Reader reader = { assignments, name, HW_SECTION_MAIN, FALSE };

  /* The format first: in a newer file, unknown keys are not the cause. */
  if (!hw_keyfile_read (bytes, name, read_format, &reader, error)
      || !hw_keyfile_read (bytes, name, read_line, &reader, error))
    return NULL;
  if (!hw_assignments_is_empty (assignments) || reader.has_format)
    return g_steal_pointer (&assignments);

  hw_refuse (error, _ ("%s: the file is empty"), name);
  return NULL;
}

HwAssignments *
hw_scenario_file_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = hw_file_read (path, error);
  g_autofree char *name = hw_file_name (path);

  return bytes != NULL ? hw_scenario_file_parse (bytes, name, error) : NULL;
}

HwScenario *
hw_scenario_parse (GBytes *bytes, const char *name, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_scenario_file_parse (bytes, name, error);

  return assignments != NULL ? hw_assignments_build (assignments, error) : NULL;
}

HwScenario *
hw_scenario_open (const char *path, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_scenario_file_load (path, error);

  return assignments != NULL ? hw_assignments_build (assignments, error) : NULL;
}

static gboolean
has_default (const HwField *field, gconstpointer source)
{
  g_autofree char *text = hw_field_format (field, source);
  g_autofree char *usual = hw_field_describe_default (field);

  return text == NULL || g_strcmp0 (text, usual) == 0;
}

/* Whether @model lies outside the limits of formats 1 and 2. */
static gboolean
needs_wider_limits (const HwModel *model)
{
  for (int m = 0; m < model->pool.n_levels; m++)
    if (model->pool.servers[m] > 200 || !hw_model_has_load (model, m)
        || (hw_model_load (model, m) < 0.01
            && (hw_model_uses (model, m) || !hw_model_holds_rate (model, m))))
      return TRUE;
  return model->policy.upper[0] == 0;
}

static gboolean
is_of_format_3 (HwMeasure measure)
{
  return measure >= HW_MEASURE_P_ABANDON && measure < HW_MEASURE_TIME_SHARE;
}

static gboolean
plot_needs_format_3 (HwSlot slot, const HwPlotSpec *spec)
{
  HwVariation variation;

  return spec->kind >= HW_PLOT_IN_TIME || (spec->kind == HW_PLOT_SWEEP && slot != HW_SLOT_SWEEP)
         || spec->arrivals || is_of_format_3 (spec->measure) || is_of_format_3 (spec->against)
         || spec->family != NULL || hw_plot_count_measures (spec) > 1 || spec->x_label != NULL
         || spec->y_label != NULL || spec->legend != NULL || spec->colors != NULL || spec->log_x
         || spec->point_markers || spec->no_current
         || (hw_variation_parse (spec->vary, &variation, NULL)
             && (variation.field->format == 3 || variation.spacing == HW_SPACING_LISTED));
}

/* With @only_model, the rest of @scenario is not read. */
static int
format_of_fields (const HwScenario *scenario, gboolean only_model)
{
  int format = needs_wider_limits (&scenario->model)     ? 3
               : hw_levels_need_names (&scenario->model) ? 2
                                                         : 1;

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    if (field->format > format && (!only_model || belongs_to_pin (field))
        && !has_default (field, scenario))
      format = field->format;
  return format;
}

static void
write_field (GKeyFile *file, const char *group, const HwField *field, gconstpointer source)
{
  g_autofree char *text = hw_field_format (field, source);

  if (text != NULL
      && (field->format == 0 || field->group == NULL || !has_default (field, source)
          || (field->with_target != NULL
              && hw_model_has_target (&((const HwScenario *) source)->model))))
    hw_keyfile_set (file, group, field->key, text);
}

/* The first two slots always name their plot. */
static gboolean
is_worth_writing (HwSlot slot, const HwField *field, const HwPlotSpec *spec)
{
  const HwPlotSpec plain = hw_plot_spec (slot == HW_SLOT_SERVICE    ? HW_PLOT_LEVELS
                                         : slot == HW_SLOT_REPLAYED ? HW_PLOT_REPLAYED
                                                                    : spec->kind);
  g_autofree char *text = hw_field_format (field, spec);
  g_autofree char *usual = hw_field_format (field, &plain);

  return g_strcmp0 (text, usual) != 0 || (field == hw_plot_fields && slot <= HW_SLOT_SECOND);
}

static void
write_plot (GKeyFile *file, HwSlot slot, const HwScenario *scenario)
{
  const HwPlotSpec *spec = &scenario->plots[slot];

  /* A promise on the wait changes what these show by default. */
  if (hw_promise_is_on_wait (&scenario->promise)
      && (slot == HW_SLOT_SERVICE || slot == HW_SLOT_REPLAYED))
    write_field (file, headings[HW_SECTION_PLOT + slot], hw_plot_fields, spec);
  for (const HwField *field = hw_plot_fields; field->key != NULL; field++)
    if (is_worth_writing (slot, field, spec))
      write_field (file, headings[HW_SECTION_PLOT + slot], field, spec);
}

static gboolean
is_usual_plot (HwSlot slot, const HwPlotSpec *spec)
{
  for (const HwField *field = hw_plot_fields; field->key != NULL; field++)
    if (is_worth_writing (slot, field, spec))
      return FALSE;
  return TRUE;
}

/* The oldest one that can hold @scenario, so that older releases open what they can. */
static int
format_needed (const HwScenario *scenario)
{
  int format = format_of_fields (scenario, FALSE);
  gboolean newer = FALSE;

  for (int i = 0; i < scenario->n_pins; i++)
    format =
        MAX (format, format_of_fields (&(HwScenario){ .model = scenario->pins[i].model }, TRUE));
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    newer |= hw_span_is_set (scenario->plots[slot].x_range)
             || hw_span_is_set (scenario->plots[slot].y_range) || scenario->plots[slot].pair > 0
             || scenario->plots[slot].found.is_set
             || (slot >= HW_SLOT_COURSE && !is_usual_plot (slot, &scenario->plots[slot]));
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    format = plot_needs_format_3 (slot, &scenario->plots[slot]) ? 3 : format;
  for (const HwField *field = hw_log_fields; field->key != NULL && hw_scenario_has_log (scenario);
       field++)
    format = has_default (field, scenario) ? format : MAX (format, field->format);
  if (hw_scenario_has_log (scenario) && scenario->log.unit > 0
      && hw_log_unit_seconds (hw_log_units[scenario->log.unit]) == 0)
    format = 3;
  return MAX (format, newer ? 2 : 1);
}

char *
hw_scenario_file_format (const HwScenario *scenario)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_integer (file, headings[HW_SECTION_MAIN], "format", format_needed (scenario));
  for (const HwField *field = hw_fields; field->key != NULL; field++)
    write_field (file, field->group, field, scenario);
  for (const HwField *field = hw_log_fields; field->key != NULL && hw_scenario_has_log (scenario);
       field++)
    write_field (file, field->group, field, scenario);
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    write_plot (file, slot, scenario);

  for (int i = 0; i < scenario->n_pins; i++)
    {
      const HwScenario pin = { .title = scenario->pins[i].name, .model = scenario->pins[i].model };

      for (const HwField *field = hw_fields; field->key != NULL; field++)
        if (belongs_to_pin (field))
          write_field (file, headings[HW_SECTION_PIN + i], field, &pin);
    }
  return g_key_file_to_data (file, NULL, NULL);
}

HwAssignments *
hw_scenario_to_assignments (const HwScenario *scenario)
{
  char *text = hw_scenario_file_format (scenario);
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));

  return hw_scenario_file_parse (bytes, "", NULL);
}

gboolean
hw_scenario_equal (const HwScenario *a, const HwScenario *b)
{
  g_autofree char *first = hw_scenario_file_format (a);
  g_autofree char *second = hw_scenario_file_format (b);

  return g_str_equal (first, second);
}

static const HwField *
field_on (const HwLine *line)
{
  return hw_field_find (fields_of ((HwSection) MAX (0, hw_name_find (line->group, headings, NULL))),
                        line->key, NULL);
}

/* Where a line belongs, however it is spelled and under whichever heading of its section. */
static char *
name_place (const HwLine *line)
{
  const int heading = MAX (0, hw_name_find (line->group, headings, NULL));

  if (line->key == NULL)
    return g_strdup (headings[heading]);

  const HwField *field = field_on (line);
  const int section = heading < HW_N_SECTIONS ? heading : HW_SECTION_MAIN;

  /* A load and its rate share their offset. */
  if (field != NULL && !hw_field_is_list (field))
    return g_strdup_printf ("%d %zu", section, field->offset);

  return g_strdup_printf ("%d %s", section, field != NULL ? field->key : "format");
}

static gboolean
takes_comment (const HwLine *line)
{
  const HwField *field = line->key != NULL ? field_on (line) : NULL;

  return field == NULL || !is_free_text (field);
}

char *
hw_scenario_file_format_for (const HwScenario *scenario, const char *path, GBytes *before)
{
  g_autoptr (HwScenario) copy = hw_scenario_copy (scenario);
  g_autofree char *real = hw_path_resolve (path);
  g_autoptr (GFile) file = g_file_new_for_path (real), folder = g_file_get_parent (file),
                    log = g_file_new_for_path (scenario->log.file);
  char *relative = folder != NULL && g_path_is_absolute (scenario->log.file)
                       ? g_file_get_relative_path (folder, log)
                       : NULL;

  if (relative != NULL)
    {
      g_free (copy->log.file);
      copy->log.file = relative;
    }

  g_autofree char *text = hw_scenario_file_format (copy);

  return before != NULL
             ? hw_comments_carry (before, text, &(HwCommentRules){ name_place, takes_comment })
             : g_steal_pointer (&text);
}
