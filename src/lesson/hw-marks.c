#include "lesson/hw-marks.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "lesson/hw-class-list.h"
#include "lesson/hw-lesson.h"

typedef struct
{
  gboolean is_asked;
  HwRightAnswer right;
  HwResponseVerdict verdict;
  const char *response; /* nullable */
} Item;

typedef struct
{
  char *name;
  Item items[HW_MAX_LESSON_STEPS + 1]; /* by the number of the step */
} Student;

struct HwMarks
{
  GPtrArray *students;
  GHashTable *by_key[2]; /* see hw_student_key(); NULL for a key that two share */
  gboolean has_step[HW_MAX_LESSON_STEPS + 1];
  GPtrArray *notes;
  GStringChunk *responses;
};

static void
student_free (gpointer student)
{
  g_free (((Student *) student)->name);
  g_free (student);
}

void
hw_marks_free (HwMarks *self)
{
  g_ptr_array_unref (self->students);
  g_hash_table_unref (self->by_key[0]);
  g_hash_table_unref (self->by_key[1]);
  g_ptr_array_unref (self->notes);
  g_string_chunk_free (self->responses);
  g_free (self);
}

static Student *
find_student (const HwMarks *self, const char *name, gboolean is_loose)
{
  g_autofree char *key = hw_student_key (name, is_loose);

  return g_hash_table_lookup (self->by_key[is_loose], key);
}

static Student *
add_student (HwMarks *self, const char *name)
{
  Student *student = g_new0 (Student, 1);

  student->name = g_strdup (name);
  g_ptr_array_add (self->students, student);
  for (int i = 0; i < 2; i++)
    {
      char *key = hw_student_key (name, i);

      g_hash_table_insert (self->by_key[i], key,
                           g_hash_table_contains (self->by_key[i], key) ? NULL : student);
    }
  return student;
}

/* From "3", "Step 3", "Q3" or "3. How long …"; or 0. */
static int
read_step (const char *text)
{
  g_autoptr (GRegex) regex =
      g_regex_new ("^(?:step|q|question|response|answer|schritt|frage|aufgabe|antwort)?[ "
                   "_-]*(\\d{1,3})(?:\\.0|[.:)]?(?:\\s.*)?)$",
                   G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) found = NULL;
  g_autofree char *digits =
      g_regex_match (regex, text, 0, &found) ? g_match_info_fetch (found, 1) : NULL;
  const gint64 step = digits != NULL ? g_ascii_strtoll (digits, NULL, 10) : 0;

  return step <= HW_MAX_LESSON_STEPS ? (int) step : 0;
}

static gboolean
read_answer (const char *answer, const char *tolerance, HwRightAnswer *right, GError **error)
{
  const int choice = strlen (answer) == 1 ? g_ascii_toupper (answer[0]) - 'A' : -1;
  g_autofree char *number = g_strdelimit (g_strdup (answer), ",", '.'),
                  *amount = g_strdelimit (g_strdup (tolerance), ",", '.');
  gboolean is_relative = FALSE;

  right->choice = choice >= 0 && choice < HW_MAX_CHOICES ? choice : -1;
  if (right->choice >= 0)
    return TRUE;
  if (!hw_number_parse (number, (HwRange){ -1e300, 1e300, HW_NUMBER_PERCENT }, &right->value, error)
      || (amount[0] != '\0'
          && !hw_tolerance_parse (amount, &right->tolerance, &is_relative, error)))
    return FALSE;
  right->tolerance *= is_relative ? fabs (right->value) : 1;
  return TRUE;
}

static int
find_column (const HwClassList *list, const char *heading)
{
  return hw_class_list_find (list, (const char *[]){ heading, NULL });
}

static gboolean
add_answer (HwMarks *self, const HwClassList *list, const HwClassRow *row, GError **error)
{
  const int step = read_step (row->cells[find_column (list, "step")]),
            unit = find_column (list, "unit");
  Student *student = find_student (self, row->student, FALSE);

  if (student == NULL && self->students->len == HW_MAX_STUDENTS)
    return hw_refuse (error, _ ("there may be up to %u"), HW_MAX_STUDENTS);

  Item *item = &(student != NULL ? student : add_student (self, row->student))->items[step];

  if (step == 0 || item->is_asked)
    return hw_refuse (error, _ ("each student’s steps have different numbers, from 1 to %d"),
                      HW_MAX_LESSON_STEPS);
  item->is_asked = self->has_step[step] = TRUE;
  item->right.unit = g_intern_string (unit >= 0 ? row->cells[unit] : "");
  return read_answer (row->cells[find_column (list, "answer")],
                      row->cells[find_column (list, "tolerance")], &item->right, error);
}

HwMarks *
hw_marks_new (const char *answers, GError **error)
{
  g_autoptr (HwClassList) list = hw_class_list_load (answers, FALSE, error);
  g_autoptr (HwMarks) self = g_new0 (HwMarks, 1);

  self->students = g_ptr_array_new_with_free_func (student_free);
  self->notes = g_ptr_array_new_with_free_func (g_free);
  self->responses = g_string_chunk_new (4096);
  for (int i = 0; i < 2; i++)
    self->by_key[i] = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  if (list == NULL)
    return NULL;
  if (find_column (list, "step") < 0 || find_column (list, "answer") < 0
      || find_column (list, "tolerance") < 0 || list->rows->len == 0)
    {
      hw_refuse (error,
                 _ ("%s: these are not the answers of a homework, with student, step, answer and "
                    "tolerance"),
                 list->name);
      return NULL;
    }
  for (guint i = 0; i < list->rows->len; i++)
    if (!add_answer (self, list, list->rows->pdata[i], error))
      {
        g_prefix_error (error, "%s:%d: ", list->name,
                        ((const HwClassRow *) list->rows->pdata[i])->line);
        return NULL;
      }
  return g_steal_pointer (&self);
}

static void
add_response (HwMarks *self, Student *student, int step, const char *response, const char *origin)
{
  Item *item = &student->items[step];
  const HwResponseVerdict verdict =
      hw_response_judge (response, item->is_asked ? &item->right : &(HwRightAnswer){ .unit = "" });
  g_autofree char *shown = hw_text_excerpt (response);

  if (verdict == HW_RESPONSE_BLANK)
    return;
  if (!item->is_asked)
    g_ptr_array_add (self->notes, g_strdup_printf (_ ("%s: “%s” is for a step that is not marked"),
                                                   origin, shown));
  else if (verdict == HW_RESPONSE_UNREADABLE)
    g_ptr_array_add (self->notes,
                     g_strdup_printf (_ ("%s: “%s” cannot be read, and scores 0 (%s, step %d)"),
                                      origin, shown, student->name, step));
  else if (item->verdict != HW_RESPONSE_BLANK && item->verdict != verdict)
    g_ptr_array_add (self->notes,
                     g_strdup_printf (_ ("%s: “%s” replaces an earlier response (%s, step %d)"),
                                      origin, shown, student->name, step));
  item->verdict = item->is_asked ? verdict : HW_RESPONSE_BLANK;
  item->response = g_string_chunk_insert (self->responses, response);
}

gboolean
hw_marks_add (HwMarks *self, const char *responses, GError **error)
{
  g_autoptr (HwClassList) list = hw_class_list_load (responses, FALSE, error);

  if (list == NULL)
    return FALSE;
  if (find_column (list, "tolerance") >= 0)
    return hw_refuse (error, _ ("%s: these are answers, not responses"), list->name);

  const int step = hw_class_list_find (list, (const char *[]){ "step", "question", NULL }),
            response = hw_class_list_find (list, (const char *[]){ "response", "answer", NULL });
  const gboolean is_long = step >= 0 && response >= 0;
  g_autofree int *steps = g_new0 (int, g_strv_length (list->headings));
  gboolean has_steps = is_long;

  for (int column = 0; !is_long && list->headings[column] != NULL; column++)
    has_steps |= (steps[column] = read_step (list->headings[column])) > 0;
  if (!has_steps)
    return hw_refuse (
        error,
        _ ("%s: responses need the columns student, step and response, or a column for each step"),
        list->name);
  for (guint i = 0; i < list->rows->len; i++)
    {
      const HwClassRow *row = list->rows->pdata[i];
      Student *exact = find_student (self, row->student, FALSE),
              *student = exact != NULL ? exact : find_student (self, row->student, TRUE);
      g_autofree char *origin = g_strdup_printf ("%s:%d", list->name, row->line),
                      *shown = hw_text_excerpt (row->student);

      if (student == NULL)
        g_ptr_array_add (
            self->notes,
            g_strdup_printf (_ ("%s: “%s” is not among the students, and is not marked"), origin,
                             shown));
      else if (is_long)
        add_response (self, student, read_step (row->cells[step]), row->cells[response], origin);
      for (int column = 0; student != NULL && row->cells[column] != NULL; column++)
        if (steps[column] > 0)
          add_response (self, student, steps[column], row->cells[column], origin);
    }
  return TRUE;
}

static void
add_score (const HwMarks *self, const Student *student, HwTable *table, GPtrArray *notes)
{
  int score = 0, most = 0, n_given = 0;

  for (const Item *item = student->items; item <= student->items + HW_MAX_LESSON_STEPS; item++)
    {
      score += item->verdict == HW_RESPONSE_RIGHT;
      n_given += item->verdict != HW_RESPONSE_BLANK;
      most += item->is_asked;
    }
  hw_table_add_text (table, student->name);
  hw_table_add_number (table, score);
  hw_table_add_number (table, most);
  for (int step = 1; step <= HW_MAX_LESSON_STEPS; step++)
    if (self->has_step[step])
      hw_table_add_number (table,
                           student->items[step].verdict == HW_RESPONSE_BLANK
                               ? NAN
                               : (double) (student->items[step].verdict == HW_RESPONSE_RIGHT));
  if (n_given == 0)
    g_ptr_array_add (notes, g_strdup_printf (_ ("“%s” has given no response"), student->name));
}

static int
count_verdicts (const HwMarks *self, HwResponseVerdict verdict)
{
  int count = 0;

  for (guint i = 0; i < self->students->len; i++)
    for (int step = 1; step <= HW_MAX_LESSON_STEPS; step++)
      count += ((const Student *) self->students->pdata[i])->items[step].verdict == verdict;
  return count;
}

HwTable *
hw_marks_tabulate (const HwMarks *self, GPtrArray *notes)
{
  HwTable *table = hw_table_new ("student", "score", "out_of", NULL);

  for (int step = 1; step <= HW_MAX_LESSON_STEPS; step++)
    {
      g_autofree char *heading = g_strdup_printf ("step_%d", step);

      if (self->has_step[step])
        hw_table_add_column (table, heading);
    }
  for (guint i = 0; i < self->notes->len; i++)
    g_ptr_array_add (notes, g_strdup (self->notes->pdata[i]));
  for (guint i = 0; i < self->students->len; i++)
    add_score (self, self->students->pdata[i], table, notes);
  if (count_verdicts (self, HW_RESPONSE_WRONG) > 2 + 10 * count_verdicts (self, HW_RESPONSE_RIGHT))
    g_ptr_array_add (
        notes,
        g_strdup (_ ("Hardly any response is right. Are these the answers of the same homework?")));
  return table;
}

HwTable *
hw_marks_list (const HwMarks *self)
{
  HwTable *table = hw_table_new ("student", "step", "response", "answer", "score", NULL);

  for (guint i = 0; i < self->students->len; i++)
    for (int step = 1; step <= HW_MAX_LESSON_STEPS; step++)
      {
        const Student *student = self->students->pdata[i];
        const Item *item = &student->items[step];
        g_autofree char *answer = item->is_asked ? hw_right_answer_describe (&item->right) : NULL;

        if (answer == NULL)
          continue;
        hw_table_add_text (table, student->name);
        hw_table_add_number (table, step);
        hw_table_add_text (table, item->response != NULL ? item->response : "");
        hw_table_add_text (table, answer);
        hw_table_add_number (table, item->verdict == HW_RESPONSE_RIGHT);
      }
  return table;
}
