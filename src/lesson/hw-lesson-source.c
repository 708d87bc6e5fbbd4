#include "lesson/hw-lesson-source.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "scenario/hw-scenario-file.h"

#define MAX_TEXT 4000

const char *const hw_step_keys[] = { "question",  "choices",       "correct", "expect",
                                     "tolerance", "typed",         "answer",  "page",
                                     "then-page", "then-optimize", "reasons", "goal",
                                     "reset",     "then-reset",    "draw",    NULL };

typedef struct
{
  HwLessonSource *source;
  gboolean translate;
  gboolean has_format;
  HwWrittenStep *written; /* NULL under [Lesson] */
} Reader;

static void
written_step_free (gpointer data)
{
  HwWrittenStep *written = data;

  for (int i = 0; i < HW_N_KEYS; i++)
    g_free (written->values[i]);
  g_ptr_array_unref (written->staged);
  hw_assignments_free (written->before);
  hw_assignments_free (written->after);
  g_free (written);
}

/* Only a text with a formula keeps the backslashes of TeX. */
static const char *
text_of (const HwLine *line)
{
  return strchr (line->text, '$') != NULL ? line->label : line->text;
}

static gboolean
store (const Reader *reader, const char *key, const char *text, char **slot, GError **error)
{
  if (*slot != NULL)
    return hw_refuse (error, _ ("“%s” is given twice"), key);
  if (g_utf8_strlen (text, -1) > MAX_TEXT)
    return hw_refuse (error, _ ("“%s” is too long: it may have %d characters"), key, MAX_TEXT);

  *slot = g_strdup (reader->translate && text[0] != '\0' ? _ (text) : text);
  return TRUE;
}

static gboolean
read_heading (Reader *reader, const HwLine *line, GError **error)
{
  g_autofree char *next = g_strdup_printf ("Step %u", reader->source->steps->len + 1);
  g_autofree char *shown = hw_text_excerpt (line->group);

  reader->written = NULL;
  if (hw_name_equal (line->group, "Lesson"))
    return TRUE;
  if (!hw_name_equal (line->group, next))
    return hw_refuse (error, _ ("[%s] is not expected here: it must be [Lesson] or [%s]"), shown,
                      next);
  if (reader->source->steps->len == HW_MAX_LESSON_STEPS)
    return hw_refuse (error, _ ("a lesson may have at most %d steps"), HW_MAX_LESSON_STEPS);

  reader->written = g_new (HwWrittenStep, 1);
  *reader->written = (HwWrittenStep){ .line = line->number,
                                      .stage = hw_stage (),
                                      .staged = g_ptr_array_new_with_free_func (g_free),
                                      .before = hw_assignments_new (),
                                      .after = hw_assignments_new () };
  g_ptr_array_add (reader->source->steps, reader->written);
  return TRUE;
}

static gboolean
read_lesson_key (Reader *reader, const HwLine *line, GError **error)
{
  static const char *const keys[] = { "title", "summary", "student", "format", NULL };
  char **const slots[] = { &reader->source->title, &reader->source->summary,
                           &reader->source->student };
  const int index = hw_name_find (line->key, keys, error);

  if (index == G_N_ELEMENTS (slots))
    {
      reader->source->format = g_ascii_digit_value (line->value[0]);
      return hw_scenario_file_check_format (line, &reader->has_format, error);
    }
  return index >= 0 && store (reader, keys[index], text_of (line), slots[index], error);
}

typedef struct
{
  gboolean then;
  HwSection section;
  const HwField *field;
} Target;

char *
hw_step_key_for (HwSection section, const HwField *field, gboolean then)
{
  const gboolean is_kind = field == hw_plot_fields;

  return section == HW_SECTION_MAIN
             ? g_strconcat (then ? "then-" : "", field->key, NULL)
             : g_strdup_printf ("%splot-%u%s%s", then ? "then-" : "", section - HW_SECTION_PLOT + 1,
                                is_kind ? "" : "-", is_kind ? "" : field->key);
}

static void
list_targets (GPtrArray *names, GArray *targets, gboolean then)
{
  static const HwSection sections[] = { HW_SECTION_MAIN, HW_SECTION_PLOT + HW_SLOT_FIRST,
                                        HW_SECTION_PLOT + HW_SLOT_SECOND };

  for (gsize i = 0; i < G_N_ELEMENTS (sections); i++)
    for (const HwField *field = i == 0 ? hw_fields : hw_plot_fields; field->key != NULL; field++)
      {
        g_ptr_array_add (names, hw_step_key_for (sections[i], field, then));
        g_array_append_vals (targets, &(Target){ then, sections[i], field }, 1);
      }
}

gboolean
hw_pairs_have (const GPtrArray *pairs, const char *key)
{
  for (guint i = 0; i < pairs->len; i += 2)
    if (g_str_equal (pairs->pdata[i], key))
      return TRUE;
  return FALSE;
}

static gboolean
read_stage_key (HwWrittenStep *written, int key, const HwLine *line, GError **error)
{
  if (hw_pairs_have (written->staged, hw_stage_keys[key]))
    return hw_refuse (error, _ ("“%s” is given twice"), hw_stage_keys[key]);
  g_ptr_array_add (written->staged, g_strdup (hw_stage_keys[key]));
  g_ptr_array_add (written->staged, g_strdup (line->value));
  if (hw_stage_parse (&written->stage, key, line->value, error))
    return TRUE;
  g_prefix_error (error, "%s: ", hw_stage_keys[key]);
  return FALSE;
}

static gboolean
read_step_key (const Reader *reader, const HwLine *line, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  g_autoptr (GArray) targets = g_array_new (FALSE, FALSE, sizeof (Target));
  HwWrittenStep *written = reader->written;

  for (int i = 0; i < HW_N_KEYS; i++)
    g_ptr_array_add (names, g_strdup (hw_step_keys[i]));
  list_targets (names, targets, FALSE);
  list_targets (names, targets, TRUE);
  for (const char *const *key = hw_stage_keys; *key != NULL; key++)
    g_ptr_array_add (names, g_strdup (*key));

  const gboolean then = g_ascii_strncasecmp (line->key, "then", 4) == 0 && line->key[4] != '\0'
                        && strchr ("-_ ", line->key[4]) != NULL;
  g_autofree char *key =
      g_strconcat (then ? "then-" : "", hw_field_key_for (line->key + (then ? 5 : 0)), NULL);
  const int index = hw_name_find (key, (const char *const *) names->pdata, error);

  if (index < 0)
    return FALSE;
  if (index >= HW_N_KEYS + (int) targets->len)
    return read_stage_key (written, index - HW_N_KEYS - (int) targets->len, line, error);
  if (index < HW_N_KEYS)
    {
      const gboolean is_text = index == HW_KEY_QUESTION || index == HW_KEY_CHOICES
                               || index == HW_KEY_ANSWER || index == HW_KEY_REASONS;

      written->lines[index] = line->number;
      return store (reader, hw_step_keys[index], is_text ? text_of (line) : line->value,
                    &written->values[index], error);
    }

  const Target *target = &g_array_index (targets, Target, index - HW_N_KEYS);

  return hw_scenario_file_add_line (target->then ? written->after : written->before,
                                    target->section, target->field, line, reader->source->name,
                                    error);
}

static gboolean
read_line (const HwLine *line, gpointer data, GError **error)
{
  Reader *reader = data;

  if (line->key == NULL)
    return read_heading (reader, line, error);
  return reader->written != NULL ? read_step_key (reader, line, error)
                                 : read_lesson_key (reader, line, error);
}

HwLessonSource *
hw_lesson_source_read (GBytes *bytes, const char *name, gboolean translate, GError **error)
{
  g_autoptr (HwLessonSource) source = g_atomic_rc_box_new0 (HwLessonSource);

  source->name = g_strdup (name);
  source->id = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);
  source->steps = g_ptr_array_new_with_free_func (written_step_free);
  if (!hw_keyfile_read (bytes, name, read_line, &(Reader){ source, translate }, error))
    return NULL;
  if (source->title != NULL && source->title[0] != '\0' && source->steps->len > 0)
    return g_steal_pointer (&source);
  hw_refuse (error, _ ("%s:1: a lesson needs a title under [Lesson], and a [Step 1]"), name);
  return NULL;
}

HwLessonSource *
hw_lesson_source_ref (HwLessonSource *source)
{
  return g_atomic_rc_box_acquire (source);
}

static void
source_clear (gpointer data)
{
  HwLessonSource *source = data;

  g_free (source->name);
  g_free (source->id);
  g_free (source->title);
  g_free (source->summary);
  g_free (source->student);
  g_ptr_array_unref (source->steps);
}

void
hw_lesson_source_unref (HwLessonSource *source)
{
  g_atomic_rc_box_release_full (source, source_clear);
}
