#include "lesson/hw-lesson.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-scenario-file.h"

#define MAX_STEPS 100
#define MAX_CHOICES 6
#define MAX_TEXT 4000
#define BUILT_IN "/io/github/highwater/Highwater/lessons/"

typedef enum
{
  KEY_QUESTION,
  KEY_CHOICES,
  KEY_CORRECT,
  KEY_ANSWER,
  KEY_PAGE,
  KEY_PAGE_AFTER,
  KEY_OPTIMIZE,
  KEY_REASONS,
  KEY_GOAL,
  N_KEYS,
} Key;

static const char *const step_keys[] = { "question",  "choices",       "correct", "answer", "page",
                                         "then-page", "then-optimize", "reasons", "goal",   NULL };

/* A step as it is written. */
typedef struct
{
  int line;
  char *values[N_KEYS];
  int lines[N_KEYS];
  HwStage stage;
  guint staged; /* a bit for each of its keys that is given */
  HwAssignments *before, *after;
} WrittenStep;

typedef struct
{
  HwLesson *lesson;
  const char *name;
  gboolean translate;
  gboolean has_format;
  GPtrArray *written_steps;
  WrittenStep *written; /* NULL under [Lesson] */
} Reader;

static void
written_step_free (gpointer data)
{
  WrittenStep *written = data;

  for (int i = 0; i < N_KEYS; i++)
    g_free (written->values[i]);
  hw_assignments_free (written->before);
  hw_assignments_free (written->after);
  g_free (written);
}

static void
step_free (gpointer data)
{
  HwStep *step = data;

  g_free (step->question);
  g_strfreev (step->choices);
  g_free (step->answer);
  g_free (step->page);
  g_free (step->page_after);
  g_strfreev (step->reasons);
  g_clear_pointer (&step->before, hw_scenario_free);
  g_clear_pointer (&step->after, hw_scenario_free);
  g_free (step);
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
  g_autofree char *next = g_strdup_printf ("Step %u", reader->written_steps->len + 1);
  g_autofree char *shown = hw_text_excerpt (line->group);

  reader->written = NULL;
  if (hw_name_equal (line->group, "Lesson"))
    return TRUE;
  if (!hw_name_equal (line->group, next))
    return hw_refuse (error, _ ("[%s] is not expected here: it must be [Lesson] or [%s]"), shown,
                      next);
  if (reader->written_steps->len == MAX_STEPS)
    return hw_refuse (error, _ ("a lesson may have at most %d steps"), MAX_STEPS);

  reader->written = g_new (WrittenStep, 1);
  *reader->written = (WrittenStep){ .line = line->number,
                                    .stage = hw_stage (),
                                    .before = hw_assignments_new (),
                                    .after = hw_assignments_new () };
  g_ptr_array_add (reader->written_steps, reader->written);
  return TRUE;
}

static gboolean
read_lesson_key (Reader *reader, const HwLine *line, GError **error)
{
  static const char *const keys[] = { "title", "summary", "format", NULL };
  char **const slots[] = { &reader->lesson->title, &reader->lesson->summary };
  const int index = hw_name_find (line->key, keys, error);

  if (index == G_N_ELEMENTS (slots))
    return hw_scenario_file_check_format (line, &reader->has_format, error);
  return index >= 0 && store (reader, keys[index], line->text, slots[index], error);
}

typedef struct
{
  gboolean then;
  HwSection section;
  const HwField *field;
} Target;

/* Lists the keys that set something: [then-]KEY, [then-]plot-N and [then-]plot-N-KEY. */
static void
list_targets (GPtrArray *names, GArray *targets, gboolean then)
{
  const char *prefix = then ? "then-" : "";

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    {
      g_ptr_array_add (names, g_strconcat (prefix, field->key, NULL));
      g_array_append_vals (targets, &(Target){ then, HW_SECTION_MAIN, field }, 1);
    }
  for (HwSlot slot = HW_SLOT_FIRST; slot <= HW_SLOT_SECOND; slot++)
    for (const HwField *field = hw_plot_fields; field->key != NULL; field++)
      {
        const gboolean is_kind = field == hw_plot_fields;

        g_ptr_array_add (names, g_strdup_printf ("%splot-%u%s%s", prefix, slot + 1,
                                                 is_kind ? "" : "-", is_kind ? "" : field->key));
        g_array_append_vals (targets, &(Target){ then, HW_SECTION_PLOT + slot, field }, 1);
      }
}

static gboolean
read_stage_key (WrittenStep *written, int key, const HwLine *line, GError **error)
{
  if (written->staged & 1U << key)
    return hw_refuse (error, _ ("“%s” is given twice"), hw_stage_keys[key]);
  written->staged |= 1U << key;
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
  WrittenStep *written = reader->written;

  for (int i = 0; i < N_KEYS; i++)
    g_ptr_array_add (names, g_strdup (step_keys[i]));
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
  if (index >= N_KEYS + (int) targets->len)
    return read_stage_key (written, index - N_KEYS - (int) targets->len, line, error);
  if (index < N_KEYS)
    {
      const gboolean is_text = index == KEY_QUESTION || index == KEY_CHOICES || index == KEY_ANSWER
                               || index == KEY_REASONS;

      written->lines[index] = line->number;
      return store (reader, step_keys[index], is_text ? line->text : line->value,
                    &written->values[index], error);
    }

  const Target *target = &g_array_index (targets, Target, index - N_KEYS);

  return hw_scenario_file_add_line (target->then ? written->after : written->before,
                                    target->section, target->field, line, reader->name, error);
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

static gboolean
finish_key (HwStep *step, Key key, const char *value, GError **error)
{
  static const char *const pages[] = { "explore", "optimize", "over-time", "simulate", NULL };
  const guint n_choices = step->choices != NULL ? g_strv_length (step->choices) : 0;
  const gboolean given = value != NULL && value[0] != '\0';
  double number;
  int index;

  if (!given && (key == KEY_QUESTION || key == KEY_ANSWER || (key == KEY_CORRECT && n_choices > 0)))
    return hw_refuse (error, _ ("this step needs it"));

  switch (key)
    {
    case KEY_QUESTION:
    case KEY_ANSWER:
      *(key == KEY_QUESTION ? &step->question : &step->answer) = g_strdup (value);
      return hw_step_check_text (value, error);
    case KEY_CHOICES:
      step->choices = g_strsplit (given ? value : "", "|", -1);
      for (char **choice = step->choices; *choice != NULL; choice++)
        if (g_strstrip (*choice)[0] == '\0' || choice - step->choices == MAX_CHOICES)
          return hw_refuse (error, _ ("there may be up to %d choices, and none may be empty"),
                            MAX_CHOICES);
      return TRUE;
    case KEY_CORRECT:
      if (!given)
        return TRUE;
      if (n_choices == 0)
        return hw_refuse (error, _ ("this step has no choices"));
      if (!hw_number_parse (value, (HwRange){ 1, n_choices, HW_NUMBER_WHOLE }, &number, error))
        return FALSE;
      step->correct = (int) number - 1;
      return TRUE;
    case KEY_PAGE:
    case KEY_PAGE_AFTER:
      index = hw_name_find (given ? value : key == KEY_PAGE ? pages[0] : step->page, pages, error);
      *(key == KEY_PAGE ? &step->page : &step->page_after) = g_strdup (pages[MAX (index, 0)]);
      return index >= 0;
    case KEY_REASONS:
      step->reasons = g_strsplit (given ? value : "", "|", -1);
      for (char **reason = step->reasons; *reason != NULL; reason++)
        g_strstrip (*reason);
      return !given || g_strv_length (step->reasons) == n_choices
             || hw_refuse (error,
                           _ ("there must be as many as there are choices; any may be empty"));
    case KEY_GOAL:
      if (given && n_choices > 0)
        return hw_refuse (error, _ ("give either %s or %s, not both"), "goal", "choices");
      return !given || hw_goal_parse (value, &step->goal, error);
    default:
      return !given
             || hw_field_parse (&(HwField){ .type = HW_FIELD_FLAG }, value, &step->optimize, error);
    }
}

/* Each step starts from the assignments that the step before ended with. */
static gboolean
finish_step (const Reader *reader, const WrittenStep *written, HwAssignments *assignments,
             GError **error)
{
  HwStep *step = g_new0 (HwStep, 1);

  step->stage = written->stage;
  g_ptr_array_add (reader->lesson->steps, step);
  for (Key key = 0; key < N_KEYS; key++)
    if (!finish_key (step, key, written->values[key], error))
      {
        g_prefix_error (error, "%s:%d: %s: ", reader->name,
                        MAX (written->line, written->lines[key]), step_keys[key]);
        return FALSE;
      }

  hw_assignments_override (assignments, written->before);
  step->before = hw_assignments_build (assignments, error);
  if (step->before == NULL)
    return FALSE;

  hw_assignments_override (assignments, written->after);
  step->after = hw_assignments_build (assignments, error);
  if (step->after == NULL)
    return FALSE;

  /* In a challenge, each slider moves its own parameter alone. */
  if (hw_stage_frees_pool (&step->stage))
    step->before->model.pool.identical_servers = step->after->model.pool.identical_servers = FALSE;
  return TRUE;
}

HwLesson *
hw_lesson_parse (GBytes *bytes, const char *name, gboolean translate, GError **error)
{
  g_autoptr (HwLesson) lesson = g_atomic_rc_box_new0 (HwLesson);
  g_autoptr (GPtrArray) written_steps = g_ptr_array_new_with_free_func (written_step_free);
  g_autoptr (HwAssignments) assignments = hw_assignments_new ();
  Reader reader = { lesson, name, translate, .written_steps = written_steps };

  lesson->id = g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);
  lesson->steps = g_ptr_array_new_with_free_func (step_free);
  if (!hw_keyfile_read (bytes, name, read_line, &reader, error))
    return NULL;
  if (lesson->title == NULL || lesson->title[0] == '\0' || written_steps->len == 0)
    {
      hw_refuse (error, _ ("%s:1: a lesson needs a title under [Lesson], and a [Step 1]"), name);
      return NULL;
    }

  if (lesson->summary == NULL)
    lesson->summary = g_strdup ("");
  for (guint i = 0; i < written_steps->len; i++)
    if (!finish_step (&reader, written_steps->pdata[i], assignments, error))
      return NULL;
  return g_steal_pointer (&lesson);
}

HwLesson *
hw_lesson_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = hw_file_read (path, error);
  g_autofree char *name = g_filename_display_name (path);

  return bytes != NULL ? hw_lesson_parse (bytes, name, FALSE, error) : NULL;
}

gboolean
hw_lesson_is_named (const char *path)
{
  return hw_file_has_extension (path, HW_LESSON_EXTENSION);
}

HwLesson *
hw_lesson_ref (HwLesson *lesson)
{
  return g_atomic_rc_box_acquire (lesson);
}

static void
lesson_clear (gpointer data)
{
  HwLesson *lesson = data;

  g_free (lesson->id);
  g_free (lesson->title);
  g_free (lesson->summary);
  g_ptr_array_unref (lesson->steps);
}

void
hw_lesson_unref (HwLesson *lesson)
{
  g_atomic_rc_box_release_full (lesson, lesson_clear);
}

static int
compare_names (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

GPtrArray *
hw_lesson_list_built_in (void)
{
  g_auto (GStrv) names = g_resources_enumerate_children (BUILT_IN, 0, NULL);
  GPtrArray *lessons = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_lesson_unref);

  qsort (names, g_strv_length (names), sizeof (char *), compare_names);
  for (char **name = names; *name != NULL; name++)
    {
      g_autofree char *path = g_strconcat (BUILT_IN, *name, NULL);
      g_autoptr (GBytes) bytes = g_resources_lookup_data (path, 0, NULL);
      g_autoptr (GError) error = NULL;
      HwLesson *lesson = hw_lesson_parse (bytes, *name, TRUE, &error);

      if (lesson != NULL)
        g_ptr_array_add (lessons, lesson);
      else
        g_warning ("%s", error->message); /* a faulty translation */
    }
  return lessons;
}
