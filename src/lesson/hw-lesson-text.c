#include "lesson/hw-lesson-text.h"

#include "scenario/hw-field-text.h"
#include "scenario/hw-scenario-file.h"

static char *
group_of (int step)
{
  return step == HW_LESSON_HEAD ? g_strdup ("Lesson") : g_strdup_printf ("Step %d", step + 1);
}

GKeyFile *
hw_lesson_text_new (void)
{
  GKeyFile *text = g_key_file_new ();

  hw_lesson_text_set (text, HW_LESSON_HEAD, "format", "3");
  return text;
}

int
hw_lesson_text_count (GKeyFile *text)
{
  gsize count;

  g_strfreev (g_key_file_get_groups (text, &count));
  return (int) count - 1;
}

static gboolean
keep_text (const HwLine *line, gpointer value, GError **error)
{
  *(char **) value = g_strdup (line->text);
  return TRUE;
}

char *
hw_lesson_text_get (GKeyFile *text, int step, const char *key)
{
  g_autofree char *group = group_of (step),
                  *escaped = g_key_file_get_value (text, group, key, NULL);
  g_autofree char *line = g_strconcat ("key=", escaped, NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_static (line, strlen (line));
  char *value = NULL;

  hw_keyfile_read (bytes, "", keep_text, &value, NULL);
  return value != NULL ? value : g_strdup ("");
}

void
hw_lesson_text_set (GKeyFile *text, int step, const char *key, const char *value)
{
  g_autofree char *group = group_of (step);

  if (value[0] != '\0')
    hw_keyfile_set (text, group, key, value);
  else
    g_key_file_remove_key (text, group, key, NULL);
}

HwLesson *
hw_lesson_text_parse (GKeyFile *text, const char *name, GError **error)
{
  char *data = g_key_file_to_data (text, NULL, NULL);
  g_autoptr (GBytes) bytes = g_bytes_new_take (data, strlen (data));

  return hw_lesson_parse (bytes, name, FALSE, error);
}

/* Settings. */

typedef struct
{
  GKeyFile *text;
  int step;
  gboolean then;
} Place;

static void
write_assignment (HwSection section, const HwField *field, const char *value, gpointer data)
{
  const Place *place = data;

  if (section != HW_SECTION_MAIN && section != HW_SECTION_PLOT + HW_SLOT_FIRST
      && section != HW_SECTION_PLOT + HW_SLOT_SECOND)
    return;

  g_autofree char *group = group_of (place->step),
                  *key = hw_step_key_for (section, field, place->then);
  g_autofree char *earlier = hw_lesson_text_get (place->text, place->step, key);
  g_autofree char *whole =
      earlier[0] != '\0' ? g_strjoin (";", earlier, value, NULL) : g_strdup (value);

  hw_keyfile_set (place->text, group, key, whole);
}

static void
write_draws (GKeyFile *text, int index, const HwLesson *lesson, guint draws)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (int i = 0; i < lesson->n_draws; i++)
    if (draws & 1U << i)
      g_string_append_printf (list, "%s%s", list->len > 0 ? "|" : "", lesson->draws[i].text);
  hw_lesson_text_set (text, index, "draw", list->str);
}

static char *
double_braces (const char *text)
{
  GString *doubled = g_string_new (text);

  g_string_replace (doubled, "{", "{{", 0);
  g_string_replace (doubled, "}", "}}", 0);
  return g_string_free (doubled, FALSE);
}

/* With @is_literal, no brace begins an expression; otherwise only those of a sound text do. */
static void
write_texts (GKeyFile *text, int index, const char *key, GStrv texts, gboolean is_literal)
{
  g_auto (GStrv) written = g_new0 (char *, g_strv_length (texts) + 1);

  for (int i = 0; texts[i] != NULL; i++)
    written[i] = is_literal || !hw_step_check_text (texts[i], NULL, NULL) ? double_braces (texts[i])
                                                                          : g_strdup (texts[i]);

  g_autofree char *joined = g_strjoinv ("|", written);

  hw_lesson_text_set (text, index, key, joined);
}

static GKeyFile *
begin (const HwLesson *lesson)
{
  GKeyFile *text = hw_lesson_text_new ();

  hw_lesson_text_set (text, HW_LESSON_HEAD, "title", lesson->title);
  hw_lesson_text_set (text, HW_LESSON_HEAD, "summary", lesson->summary);
  return text;
}

GKeyFile *
hw_lesson_text_of (const HwLesson *lesson)
{
  GKeyFile *text = begin (lesson);

  for (int i = 0; i < (int) lesson->steps->len; i++)
    {
      const HwStep *step = lesson->steps->pdata[i];

      hw_lesson_text_set (text, i, "reset", "true");
      hw_assignments_foreach (step->given, write_assignment, &(Place){ text, i });
      write_draws (text, i, lesson, step->draws);
      for (guint k = 0; k < step->lines->len; k += 2)
        hw_lesson_text_set (text, i, step->lines->pdata[k], step->lines->pdata[k + 1]);
      write_texts (text, i, "choices", step->choices, FALSE);
      write_texts (text, i, "reasons", step->reasons, FALSE);
      hw_lesson_text_set (text, i, "then-reset", step->then_resets ? "true" : "");
      hw_assignments_foreach (step->then, write_assignment, &(Place){ text, i, TRUE });
    }
  return text;
}

static void
write_question (GKeyFile *text, int index, const HwStep *step, const HwWorkedStep *worked)
{
  static const char *const secrets[] = { "correct", "expect",    "tolerance",     "answer",
                                         "reasons", "then-page", "then-optimize", "working",
                                         "hide",    NULL };
  g_autoptr (HwAssignments) all = hw_assignments_copy (step->given);
  g_autofree char *question = double_braces (worked->question);
  g_autofree char *hidden =
      g_strconcat ("numbers|advice", step->stage.hidden & HW_HIDE_PLOTS ? "|plots" : NULL, NULL);

  hw_assignments_override (all, step->drawn);
  hw_lesson_text_set (text, index, "reset", "true");
  hw_assignments_foreach (all, write_assignment, &(Place){ text, index });
  for (guint k = 0; k < step->lines->len; k += 2)
    if (!g_strv_contains (secrets, step->lines->pdata[k]))
      hw_lesson_text_set (text, index, step->lines->pdata[k], step->lines->pdata[k + 1]);
  hw_lesson_text_set (text, index, "question", question);
  write_texts (text, index, "choices", worked->choices, TRUE);
  hw_lesson_text_set (text, index, "typed", step->is_typed ? "true" : "");
  hw_lesson_text_set (text, index, "hide", step->stage.hidden != 0 ? hidden : "none");
}

GKeyFile *
hw_lesson_text_for_student (const HwLesson *variant, const GPtrArray *worked, const char *student)
{
  GKeyFile *text = begin (variant);

  hw_lesson_text_set (text, HW_LESSON_HEAD, "student", student);
  for (guint i = 0; i < worked->len; i++)
    write_question (text, (int) i, variant->steps->pdata[i], worked->pdata[i]);
  return text;
}

/* Views. */

static gboolean
sets_view (const char *key, gboolean then)
{
  const gboolean is_then = g_str_has_prefix (key, "then-");
  const char *rest = key + is_then * strlen ("then-");

  return is_then == then
         && (g_str_equal (rest, "reset") || g_str_has_prefix (rest, "plot-")
             || hw_field_find (hw_fields, rest, NULL) != NULL);
}

static void
copy_keys (GKeyFile *from, int step, GKeyFile *to, int place, gboolean only_views)
{
  g_autofree char *source = group_of (step), *target = group_of (place);
  g_auto (GStrv) keys = g_key_file_get_keys (from, source, NULL, NULL);

  for (char **key = keys; key != NULL && *key != NULL; key++)
    {
      g_autofree char *value = g_key_file_get_value (from, source, *key, NULL);

      if (!only_views || sets_view (*key, FALSE) || sets_view (*key, TRUE)
          || g_str_equal (*key, "draw"))
        g_key_file_set_value (to, target, *key, value);
    }
}

HwScenario *
hw_lesson_text_get_view (GKeyFile *text, int step, gboolean then)
{
  g_autoptr (GKeyFile) alone = hw_lesson_text_new ();

  hw_lesson_text_set (alone, HW_LESSON_HEAD, "title", "-");
  hw_lesson_text_set (alone, 0, "question", "-");
  hw_lesson_text_set (alone, 0, "answer", "-");
  copy_keys (text, step, alone, 0, TRUE);

  g_autoptr (HwLesson) lesson = hw_lesson_text_parse (alone, "", NULL);
  const HwStep *built = lesson != NULL ? lesson->steps->pdata[0] : NULL;

  return built != NULL ? hw_scenario_copy (then ? built->after : built->before) : NULL;
}

static void
clear_view (GKeyFile *text, int step, gboolean then)
{
  g_autofree char *group = group_of (step);
  g_auto (GStrv) keys = g_key_file_get_keys (text, group, NULL, NULL);

  for (char **key = keys; key != NULL && *key != NULL; key++)
    if (sets_view (*key, then))
      g_key_file_remove_key (text, group, *key, NULL);
}

static void
write_view (GKeyFile *text, int step, gboolean then, const HwScenario *scenario)
{
  g_autoptr (HwAssignments) all = hw_scenario_to_assignments (scenario);

  clear_view (text, step, then);
  hw_lesson_text_set (text, step, then ? "then-reset" : "reset", "true");
  hw_assignments_foreach (all, write_assignment, &(Place){ text, step, then });
}

static gboolean
gives (GKeyFile *text, int step, gboolean then, const HwScenario *wanted)
{
  g_autoptr (HwScenario) view = hw_lesson_text_get_view (text, step, then);

  return view != NULL && hw_scenario_equal (view, wanted);
}

/* Defaults depend on each other, so all that seems to go without saying is left out on trial. */
static void
write_briefly (GKeyFile *text, int step, gboolean then, const HwScenario *scenario)
{
  g_autoptr (HwScenario) base = then ? hw_lesson_text_get_view (text, step, FALSE) : NULL,
                         usual = hw_scenario_new ();
  g_autoptr (GKeyFile) implied = hw_lesson_text_new ();
  g_autofree char *group = group_of (step);

  write_view (text, step, then, scenario);
  write_view (implied, step, then, base != NULL ? base : usual);

  g_autoptr (HwScenario) wanted = hw_lesson_text_get_view (text, step, then);
  g_auto (GStrv) keys = g_key_file_get_keys (implied, group, NULL, NULL);

  for (char **key = keys; *key != NULL && wanted != NULL; key++)
    {
      g_autofree char *own = g_key_file_get_value (text, group, *key, NULL),
                      *other = g_key_file_get_value (implied, group, *key, NULL);

      if (g_strcmp0 (own, other) != 0 || g_str_equal (*key, "reset"))
        continue;
      g_key_file_remove_key (text, group, *key, NULL);
      if (!gives (text, step, then, wanted))
        g_key_file_set_value (text, group, *key, own);
    }
}

/* An answer that has a view of its own keeps it. */
void
hw_lesson_text_set_view (GKeyFile *text, int step, gboolean then, const HwScenario *scenario,
                         const char *page)
{
  g_autoptr (HwScenario) answer = hw_lesson_text_get_view (text, step, TRUE);
  const gboolean keeps_answer = !then && answer != NULL && !gives (text, step, FALSE, answer);
  g_autofree char *earlier_page = hw_lesson_text_get (text, step, "page");
  const char *usual_page = then && earlier_page[0] != '\0' ? earlier_page : "explore";

  clear_view (text, step, TRUE);
  write_briefly (text, step, then, scenario);
  if (keeps_answer)
    write_briefly (text, step, TRUE, answer);
  hw_lesson_text_set (text, step, then ? "then-page" : "page",
                      g_str_equal (page, usual_page) ? "" : page);
}

void
hw_lesson_text_move (GKeyFile *text, int step, int to)
{
  const int count = hw_lesson_text_count (text);
  g_autoptr (GKeyFile) before = g_key_file_new ();

  for (int i = 0; i < count; i++)
    {
      g_autofree char *group = group_of (i);

      copy_keys (text, i, before, i, FALSE);
      g_key_file_remove_group (text, group, NULL);
    }
  for (int place = 0, other = 0; place < count - (to < 0); place++)
    {
      other += place != to && other == step;
      copy_keys (before, place == to ? step : other++, text, place, FALSE);
    }
}
