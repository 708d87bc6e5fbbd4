#include "scenario/hw-scenario-file.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "scenario/hw-field-text.h"

#define FORMAT 1

/* The headings of the sections, in their order; then those that only sort the main section. */
static const char *const headings[] = {
  "Scenario", "Plot 1", "Plot 2", "Map",   "Trade-off", "Sweep",  "Pin 1", "Pin 2", "Pin 3",
  "Pin 4",    "Pin 5",  "Pin 6",  "Queue", "Costs",     "Search", "Plots", NULL,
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
      && (format <= FORMAT
          || hw_refuse (error,
                        _ ("this file is in format %d, from a newer Highwater; this one reads "
                           "format %d"),
                        (int) format, FORMAT)))
    return TRUE;

  g_prefix_error (error, "format: ");
  return FALSE;
}

gboolean
hw_scenario_file_add_line (HwAssignments *assignments, HwSection section, const HwField *field,
                           const HwLine *line, const char *name, GError **error)
{
  const gboolean is_text = field->type == HW_FIELD_LINE || field->type == HW_FIELD_PARAGRAPH;
  g_autofree char *origin = g_strdup_printf ("%s:%d: %s", name, line->number, field->key);

  return hw_assignments_add (assignments, section, field, is_text ? line->text : line->value,
                             origin, error);
}

static gboolean
belongs_to_pin (const HwField *field)
{
  return g_str_equal (field->group, "Queue") || g_str_equal (field->key, "title");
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
  const gboolean is_plot = section >= HW_SECTION_PLOT && section < HW_SECTION_PIN;
  const HwField *field = hw_field_find (is_plot ? hw_plot_fields : hw_fields, line->key, error);

  if (field == NULL)
    return FALSE;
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
hw_scenario_open (const char *path, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_scenario_file_load (path, error);

  return assignments != NULL ? hw_assignments_build (assignments, error) : NULL;
}

static void
write_field (GKeyFile *file, const char *group, const HwField *field, gconstpointer source)
{
  g_autofree char *text = hw_field_format (field, source);

  if (text != NULL)
    hw_keyfile_set (file, group, field->key, text);
}

static void
write_plot (GKeyFile *file, HwSlot slot, const HwPlotSpec *spec)
{
  const HwPlotSpec plain = hw_plot_spec (spec->kind);

  for (const HwField *field = hw_plot_fields; field->key != NULL; field++)
    {
      g_autofree char *text = hw_field_format (field, spec);
      g_autofree char *usual = hw_field_format (field, &plain);

      if (!g_str_equal (text, usual) || (field == hw_plot_fields && slot <= HW_SLOT_SECOND))
        write_field (file, headings[HW_SECTION_PLOT + slot], field, spec);
    }
}

char *
hw_scenario_file_format (const HwScenario *scenario)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();

  g_key_file_set_integer (file, headings[HW_SECTION_MAIN], "format", FORMAT);
  for (const HwField *field = hw_fields; field->key != NULL; field++)
    write_field (file, field->group, field, scenario);
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    write_plot (file, slot, &scenario->plots[slot]);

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
