#include "app/sidebar/hw-lesson-panel.h"

#include <glib/gi18n.h>

#include "app/document/hw-runner.h"
#include "app/sidebar/hw-homework-dialog.h"
#include "app/sidebar/hw-lesson-editor.h"
#include "app/sidebar/hw-lesson-printer.h"
#include "app/sidebar/hw-marking-dialog.h"
#include "app/sidebar/hw-replies.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "lesson/hw-class-list.h"
#include "model/hw-model-text.h"

struct _HwLessonPanel
{
  AdwBin parent_instance;

  GtkStack *stack;
  GtkListBox *list;
  GtkScrolledWindow *scroller;
  GtkLabel *title, *progress, *question, *goal, *verdict, *answer, *objections;
  GtkBox *choices;
  GtkWidget *outcome, *back;
  GtkButton *next;
  GtkEditable *typed;
  HwLessonEditor *editor;

  HwDocument *document;
  HwRunner *runner, *checker;
  GPtrArray *built_in;

  HwLesson *lesson; /* in progress; nullable */
  GStrv replies;
  guint index;
  HwWorkedStep *worked; /* NULL until the step is worked */
  gboolean is_open;     /* the step is worked, and its answer is not yet shown */
  gboolean is_preview;  /* of what the editor has; no reply is remembered */
};

G_DEFINE_FINAL_TYPE (HwLessonPanel, hw_lesson_panel, ADW_TYPE_BIN)

/* To work a step, or with a scenario to check its goal. */
typedef struct
{
  HwLesson *lesson;
  guint index;
  HwScenario *scenario;
} Request;

typedef struct
{
  char *lines;
  char *reply; /* if the goal is met */
} Check;

static const HwStep *
current_step (HwLessonPanel *self)
{
  return self->lesson->steps->pdata[self->index];
}

static Request *
request_new (HwLessonPanel *self, HwScenario *scenario)
{
  return g_memdup2 (&(Request){ hw_lesson_ref (self->lesson), self->index, scenario },
                    sizeof (Request));
}

static void
request_free (gpointer data)
{
  Request *request = data;

  hw_lesson_unref (request->lesson);
  g_clear_pointer (&request->scenario, hw_scenario_free);
  g_free (request);
}

static void
typeset (GtkLabel *label, const char *text)
{
  g_autofree char *markup = hw_markup_prose (text);

  gtk_label_set_markup (label, markup);
}

static void
label_next (HwLessonPanel *self)
{
  const gboolean reveals = self->is_open && self->lesson->student == NULL;

  gtk_button_set_label (self->next, reveals ? _ ("_Show the Answer")
                                    : self->index + 1 < self->lesson->steps->len ? _ ("_Next")
                                    : self->lesson->student != NULL ? _ ("Save _My Answers…")
                                                                    : _ ("_Finish"));
  hw_set_css_class (self->next, "suggested-action", !reveals);
}

/* Whoever has not chosen, as with a clicker, reads why each wrong choice is wrong. */
static void
show_objections (HwLessonPanel *self, gboolean has_chosen)
{
  const HwStep *step = current_step (self);
  g_autoptr (GString) markup = g_string_new (NULL);

  for (int i = 0; !has_chosen && step->choices[i] != NULL; i++)
    if (i != step->correct && hw_step_reason (self->worked, i) != NULL)
      {
        g_autofree char *name = hw_step_name_choice (self->worked, i),
                        *choice = hw_markup_prose (name),
                        *reason = hw_markup_prose (hw_step_reason (self->worked, i));

        g_string_append_printf (markup, "%s<b>✗ %s</b>\n%s",
                                markup->len > 0 ? "\n<span size='40%'>\n</span>" : "", choice,
                                reason);
      }
  gtk_label_set_markup (self->objections, markup->str);
  gtk_widget_set_visible (GTK_WIDGET (self->objections), markup->len > 0);
}

/* A goal that the user has just met keeps their own setting. */
static void
show_outcome (HwLessonPanel *self, gboolean keeps_setting)
{
  const HwStep *step = current_step (self);
  const char *reply = self->replies[self->index];
  const int choice = hw_reply_choice (self->worked, reply);
  const char *reason = hw_step_reason (self->worked, choice >= 0 ? choice : step->correct);
  g_autofree char *verdict = hw_reply_judge (self->worked, reply);
  g_autofree char *answer = reason != NULL ? g_strjoin ("\n\n", reason, self->worked->answer, NULL)
                                           : g_strdup (self->worked->answer);
  HwStage stage = step->stage;

  self->is_open = FALSE;
  label_next (self);
  typeset (self->verdict, verdict);
  typeset (self->answer, answer);
  show_objections (self, choice >= 0);
  gtk_widget_set_visible (GTK_WIDGET (self->verdict), verdict[0] != '\0');
  gtk_widget_set_visible (GTK_WIDGET (self->answer), answer[0] != '\0');
  gtk_widget_set_visible (GTK_WIDGET (self->choices), FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->typed), FALSE);
  gtk_widget_set_visible (self->outcome, TRUE);
  hw_announce (GTK_WIDGET (self), verdict);

  stage.hidden = 0;
  stage.n_free = 0;
  hw_document_set_stage (self->document, &stage);
  if (keeps_setting)
    return;
  gtk_widget_grab_focus (GTK_WIDGET (self->next));
  hw_document_commit (self->document, hw_scenario_copy (self->worked->after), NULL);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.page", "s", step->page_after);
}

static void
store_reply (HwLessonPanel *self, const char *reply)
{
  g_free (self->replies[self->index]);
  self->replies[self->index] = g_strdup (reply);
  if (!self->is_preview)
    hw_replies_store (self->lesson, self->replies);
}

/* A short panel goes down to the outcome, but not past its start. */
static gboolean
scroll_to_outcome (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  HwLessonPanel *self = HW_LESSON_PANEL (widget);
  GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment (self->scroller);

  if (gtk_widget_get_visible (self->outcome))
    gtk_adjustment_set_value (adjustment, gtk_adjustment_get_upper (adjustment)
                                              - gtk_widget_get_allocated_height (self->outcome));
  return G_SOURCE_REMOVE;
}

/* While sizes are being handed out, scrolling has no effect. */
static void
on_content_resized (GtkWidget *self)
{
  gtk_widget_add_tick_callback (self, scroll_to_outcome, NULL, NULL);
}

static void
mark_choice (HwLessonPanel *self)
{
  int index = hw_reply_choice (self->worked, self->replies[self->index]);

  for (GtkWidget *button = gtk_widget_get_first_child (GTK_WIDGET (self->choices)); button != NULL;
       button = gtk_widget_get_next_sibling (button), index--)
    {
      hw_set_css_class (button, "chosen", index == 0);
      gtk_accessible_update_state (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_STATE_PRESSED,
                                   index == 0, -1);
    }
}

/* The answer is not shown in a student's copy, nor before an experiment that follows a customer. */
static void
on_choice (HwLessonPanel *self, GtkWidget *button)
{
  char reply[] = "1";

  while ((button = gtk_widget_get_prev_sibling (button)) != NULL)
    reply[0]++;
  store_reply (self, reply);
  mark_choice (self);
  if (self->lesson->student == NULL && !current_step (self)->stage.script.follows)
    show_outcome (self, FALSE);
}

/* Returns FALSE, and says why, if the field has something that is no number. */
static gboolean
keep_typed (HwLessonPanel *self)
{
  const char *text = gtk_editable_get_text (self->typed);
  const HwResponseVerdict verdict = hw_response_judge (text, &(HwRightAnswer){ -1, .unit = "" });
  g_autofree char *reply = verdict == HW_RESPONSE_BLANK ? g_strdup (HW_REPLY_NONE)
                                                        : g_strconcat (HW_REPLY_TYPED, text, NULL);

  if (!self->is_open || !current_step (self)->is_typed)
    return TRUE;
  if (verdict == HW_RESPONSE_UNREADABLE)
    hw_toast (GTK_WIDGET (self), _ ("“%s” cannot be read as a number"), text);
  else
    store_reply (self, reply);
  return verdict != HW_RESPONSE_UNREADABLE;
}

static gpointer
check (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;
  const HwStep *step = request->lesson->steps->pdata[request->index];
  gboolean is_met;
  char *lines = hw_goal_check (&step->goal, request->scenario, &is_met, job, error);
  g_autofree char *setting =
      hw_describe_model (&request->scenario->model, request->scenario->time_unit, FALSE);

  if (lines == NULL)
    return NULL;
  return g_memdup2 (
      &(Check){ lines, is_met && hw_stage_allows (&step->stage, step->before, request->scenario)
                           ? g_strconcat (HW_REPLY_MET, setting, NULL)
                           : NULL },
      sizeof (Check));
}

static void
check_free (gpointer data)
{
  g_free (((Check *) data)->lines);
  g_free (((Check *) data)->reply);
  g_free (data);
}

static void
deliver_check (gpointer owner, gpointer result, const GError *error)
{
  HwLessonPanel *self = owner;
  const Check *checked = result;

  hw_label_update (self->goal, error != NULL ? error->message : checked->lines);
  if (error != NULL || checked->reply == NULL || !self->is_open)
    return;
  store_reply (self, checked->reply);
  show_outcome (self, TRUE);
}

static void
on_document_changed (HwLessonPanel *self)
{
  if (self->worked != NULL && current_step (self)->goal.count > 0)
    hw_runner_submit (self->checker, request_new (self, hw_document_dup_scenario (self->document)));
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  const Request *request = data;

  return hw_step_work (request->lesson->steps->pdata[request->index], job, error);
}

static void
deliver (gpointer owner, gpointer result, const GError *error)
{
  HwLessonPanel *self = owner;

  typeset (self->question, error != NULL ? error->message : ((HwWorkedStep *) result)->question);
  if (error != NULL)
    return;

  self->worked = hw_worked_step_ref (result);
  self->is_open = TRUE;
  label_next (self);
  gtk_label_set_label (self->goal, self->worked->goal);
  gtk_widget_set_visible (GTK_WIDGET (self->goal), current_step (self)->goal.count > 0);
  for (int i = 0; self->worked->choices[i] != NULL; i++)
    {
      g_autofree char *choice = hw_step_name_choice (self->worked, i);
      GtkWidget *button = gtk_button_new_with_label (choice);

      g_object_set (gtk_button_get_child (GTK_BUTTON (button)), "wrap", TRUE, "wrap-mode",
                    PANGO_WRAP_WORD_CHAR, "max-width-chars", 10, "xalign", 0.0, NULL);
      typeset (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (button))), choice);
      gtk_widget_add_css_class (button, "choice");
      g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_choice), self);
      hw_box_show_with (self->choices, button);
    }

  const char *reply = self->replies[self->index];

  mark_choice (self);
  gtk_editable_set_text (
      self->typed, g_str_has_prefix (reply, HW_REPLY_TYPED) ? reply + strlen (HW_REPLY_TYPED) : "");
  gtk_widget_set_visible (GTK_WIDGET (self->typed), current_step (self)->is_typed);
  if (current_step (self)->is_typed && self->lesson->student != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->typed));
  if (!g_str_equal (reply, HW_REPLY_NONE) && self->lesson->student == NULL)
    show_outcome (self, FALSE);
}

static void
drop_step (HwLessonPanel *self)
{
  hw_runner_cancel (self->runner);
  hw_runner_cancel (self->checker);
  g_clear_pointer (&self->worked, hw_worked_step_unref);
  self->is_open = FALSE;
}

static void
go_to_step (HwLessonPanel *self, guint index)
{
  g_autofree char *progress =
      g_strdup_printf (_ ("Step %u of %u"), index + 1, self->lesson->steps->len);
  g_autofree char *student = self->lesson->student != NULL ? hw_student_name (self->lesson->student)
                                                           : NULL,
                  *whole = g_strjoin (" · ", progress, student, NULL);

  drop_step (self);
  self->index = index;
  gtk_label_set_label (self->progress, whole);
  typeset (self->question, _ ("Working…"));
  hw_box_clear (self->choices);
  gtk_widget_set_visible (GTK_WIDGET (self->goal), FALSE);
  gtk_widget_set_visible (self->outcome, FALSE);
  gtk_widget_set_visible (GTK_WIDGET (self->typed), FALSE);
  gtk_widget_set_sensitive (self->back, index > 0);
  label_next (self);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);

  HwStage stage = current_step (self)->stage;

  stage.working.is_set = FALSE; /* it comes with the answer */
  stage.is_homework = self->lesson->student != NULL;
  hw_document_begin_step (self->document, hw_scenario_copy (current_step (self)->before), &stage);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.page", "s", current_step (self)->page);
  hw_runner_submit (self->runner, request_new (self, NULL));
}

/* The lessons are read when they are first wanted. */
static void
list_lessons (HwLessonPanel *self)
{
  if (self->built_in == NULL)
    self->built_in = hw_lesson_list_built_in ();
  for (guint i = 0; i < self->built_in->len; i++)
    {
      const HwLesson *lesson = self->built_in->pdata[i];
      g_auto (GStrv) replies = hw_replies_load (lesson);
      const guint count = hw_replies_count (replies);
      g_autofree char *part = g_strdup_printf ("%u/%u", count, lesson->steps->len);
      const char *state = count == 0 ? "" : count < lesson->steps->len ? part : "✓";
      g_autofree char *markup =
          g_markup_printf_escaped ("<b>%u. %s</b>\u00a0\u00a0%s\n<small>%s</small>", i + 1,
                                   lesson->title, state, lesson->summary);

      if (gtk_list_box_get_row_at_index (self->list, (int) i) == NULL)
        {
          GtkWidget *label = hw_label_new ("", "lesson-row");

          g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars",
                        10, NULL);
          gtk_list_box_append (self->list, label);
          hw_set_accessible_name (gtk_widget_get_parent (label), lesson->title);
        }
      gtk_label_set_markup (GTK_LABEL (gtk_list_box_row_get_child (
                                gtk_list_box_get_row_at_index (self->list, (int) i))),
                            markup);
    }
}

/* As a lecturer leaves it, after a rehearsal. */
static gboolean
was_only_shown (GStrv replies)
{
  while (*replies != NULL && g_str_equal (*replies, HW_REPLY_SHOWN))
    replies++;
  return *replies == NULL;
}

static void
begin (HwLessonPanel *self, HwLesson *lesson, gboolean is_preview)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const gboolean has_key = lesson->student == NULL;

  hw_lesson_ref (lesson);
  drop_step (self);
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  g_strfreev (self->replies);
  self->lesson = lesson;
  self->is_preview = is_preview;
  self->replies = hw_replies_load (lesson);
  if (was_only_shown (self->replies) || is_preview)
    for (guint i = 0; i < lesson->steps->len; i++)
      self->replies[i][0] = '\0';
  if (!is_preview)
    hw_replies_store (lesson, self->replies);
  hw_document_set_aside (self->document);
  typeset (self->title, lesson->title);
  gtk_widget_action_set_enabled (widget, "lesson.key", has_key);
  gtk_widget_action_set_enabled (widget, "lesson.edit", has_key && !is_preview);
  gtk_widget_action_set_enabled (widget, "lesson.homework", has_key && lesson->n_draws > 0);
  gtk_stack_set_visible_child_name (self->stack, "step");
}

/* One that was left half done goes on from there. */
void
hw_lesson_panel_start (HwLessonPanel *self, HwLesson *lesson)
{
  begin (self, lesson, FALSE);
  go_to_step (self, hw_replies_count (self->replies) % lesson->steps->len);
}

static void
end_lesson (HwLessonPanel *self, const char *page)
{
  drop_step (self);
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  hw_document_set_stage (self->document, &(HwStage){ FALSE });
  gtk_stack_set_visible_child_name (self->stack, page);
}

void
hw_lesson_panel_leave (HwLessonPanel *self)
{
  guint index = 0;

  if (self->lesson == NULL)
    return;
  if (self->is_preview)
    {
      end_lesson (self, "editor");
      hw_lesson_editor_show_view (self->editor);
      return;
    }
  keep_typed (self);
  list_lessons (self);

  /* The keyboard goes on to the next lesson. */
  if (g_ptr_array_find (self->built_in, self->lesson, &index)
      && hw_replies_count (self->replies) == self->lesson->steps->len)
    index = MIN (index + 1, self->built_in->len - 1);
  end_lesson (self, "list");
  gtk_widget_grab_focus (GTK_WIDGET (gtk_list_box_get_row_at_index (self->list, (int) index)));
  hw_document_bring_back (self->document);
}

gboolean
hw_lesson_panel_is_asking (HwLessonPanel *self)
{
  return self->is_open;
}

gboolean
hw_lesson_panel_is_teaching (HwLessonPanel *self)
{
  return self->lesson != NULL;
}

static void
go_back (HwLessonPanel *self)
{
  if (self->index > 0 && keep_typed (self))
    go_to_step (self, self->index - 1);
}

static void
on_gap_answered (HwLessonPanel *self, const char *response)
{
  if (self->lesson != NULL && g_str_equal (response, "save"))
    hw_lesson_print (GTK_WIDGET (self), self->lesson, HW_PAPER_REPLIES);
  else if (self->lesson != NULL)
    go_to_step (self, hw_replies_count (self->replies) % self->lesson->steps->len);
}

static void
hand_in (HwLessonPanel *self)
{
  const guint first_open = hw_replies_count (self->replies);
  const HwResponse responses[] = { { "back", _ ("_Go Back") },
                                   { "save", _ ("_Save Anyway") },
                                   { NULL } };
  g_autofree char *heading = g_strdup_printf (_ ("Step %u has no answer"), first_open + 1);

  if (first_open == self->lesson->steps->len)
    on_gap_answered (self, "save");
  else
    g_signal_connect_object (hw_ask (GTK_WIDGET (self), heading, "", responses), "response",
                             G_CALLBACK (on_gap_answered), self, G_CONNECT_SWAPPED);
}

/* Only a step that could not be worked may be passed without its answer. */
static void
go_on (HwLessonPanel *self)
{
  if (!keep_typed (self) || (!self->is_open && hw_runner_is_busy (self->runner)))
    return;
  if (self->is_open && self->lesson->student == NULL)
    {
      if (g_str_equal (self->replies[self->index], HW_REPLY_NONE))
        store_reply (self, HW_REPLY_SHOWN);
      show_outcome (self, FALSE);
    }
  else if (self->index + 1 < self->lesson->steps->len)
    go_to_step (self, self->index + 1);
  else if (self->lesson->student != NULL)
    hand_in (self);
  else
    hw_lesson_panel_leave (self);
}

static void
on_typed (HwLessonPanel *self)
{
  if (gtk_editable_get_text (self->typed)[0] != '\0')
    go_on (self);
}

/* Returns FALSE if the end of the outcome is in view already. */
static gboolean
read_on (HwLessonPanel *self)
{
  GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment (self->scroller);
  const double before = gtk_adjustment_get_value (adjustment);

  if (gtk_widget_get_visible (self->outcome))
    gtk_adjustment_set_value (adjustment, before + gtk_adjustment_get_page_increment (adjustment));
  return gtk_adjustment_get_value (adjustment) > before;
}

/* Going back hides an answer that was only shown. After a lesson, going on starts the next. */
gboolean
hw_lesson_panel_click (HwLessonPanel *self, gboolean forwards)
{
  GtkWidget *row = gtk_widget_get_focus_child (GTK_WIDGET (self->list));

  if (self->lesson == NULL)
    return forwards && row != NULL && gtk_widget_activate (row);

  if (forwards && read_on (self))
    return TRUE;
  if (forwards)
    go_on (self);
  else if (g_str_equal (self->replies[self->index], HW_REPLY_SHOWN))
    {
      store_reply (self, HW_REPLY_NONE);
      go_to_step (self, self->index);
    }
  else
    go_back (self);
  return TRUE;
}

static void
on_lesson_chosen (HwLessonPanel *self, GtkListBoxRow *row)
{
  hw_lesson_panel_start (self, self->built_in->pdata[gtk_list_box_row_get_index (row)]);
}

static void
on_start_over (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonPanel *self = HW_LESSON_PANEL (widget);

  hw_replies_store (self->lesson, NULL);
  begin (self, self->lesson, self->is_preview);
  go_to_step (self, 0);
}

static void
on_print (GtkWidget *widget, const char *action, GVariant *kind)
{
  if (keep_typed (HW_LESSON_PANEL (widget)))
    hw_lesson_print (widget, HW_LESSON_PANEL (widget)->lesson,
                     kind != NULL ? (HwPaperKind) g_variant_get_int32 (kind) : HW_PAPER_KEY);
}

static void
on_homework (GtkWidget *widget, const char *action, GVariant *parameter)
{
  hw_homework_dialog_show (widget, HW_LESSON_PANEL (widget)->lesson);
}

static void
on_mark (GtkWidget *widget, const char *action, GVariant *parameter)
{
  hw_marking_dialog_show (widget);
}

/* From the list, or with a copy of the lesson in progress. */
static void
on_write (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonPanel *self = HW_LESSON_PANEL (widget);
  g_autoptr (HwLesson) lesson = self->lesson != NULL ? hw_lesson_ref (self->lesson) : NULL;

  hw_document_set_aside (self->document);
  end_lesson (self, "editor");
  hw_lesson_editor_open (self->editor, self->document, lesson);
}

static void
on_preview (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonPanel *self = HW_LESSON_PANEL (widget);
  guint step;
  g_autoptr (HwLesson) lesson = hw_lesson_editor_dup_lesson (self->editor, &step);

  if (lesson == NULL)
    {
      hw_toast (widget, _ ("The lesson is not complete yet"));
      return;
    }
  begin (self, lesson, TRUE);
  go_to_step (self, step);
}

static void
on_close_editor (GtkWidget *widget, const char *action, GVariant *parameter)
{
  end_lesson (HW_LESSON_PANEL (widget), "list");
  hw_document_bring_back (HW_LESSON_PANEL (widget)->document);
}

static void
hw_lesson_panel_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hw_lesson_panel_parent_class)->map (widget);
  list_lessons (HW_LESSON_PANEL (widget));
}

static void
hw_lesson_panel_dispose (GObject *object)
{
  HwLessonPanel *self = HW_LESSON_PANEL (object);

  hw_runner_dismiss (&self->runner);
  hw_runner_dismiss (&self->checker);
  g_clear_pointer (&self->built_in, g_ptr_array_unref);
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  g_clear_pointer (&self->replies, g_strfreev);
  g_clear_pointer (&self->worked, hw_worked_step_unref);
  G_OBJECT_CLASS (hw_lesson_panel_parent_class)->dispose (object);
}

static void
hw_lesson_panel_class_init (HwLessonPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_lesson_panel_dispose;
  widget_class->map = hw_lesson_panel_map;
  gtk_widget_class_install_action (widget_class, "lesson.start-over", NULL, on_start_over);
  gtk_widget_class_install_action (widget_class, "lesson.print", "i", on_print);
  gtk_widget_class_install_action (widget_class, "lesson.key", NULL, on_print);
  gtk_widget_class_install_action (widget_class, "lesson.homework", NULL, on_homework);
  gtk_widget_class_install_action (widget_class, "lesson.mark", NULL, on_mark);
  gtk_widget_class_install_action (widget_class, "lesson.write", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "lesson.edit", NULL, on_write);
  gtk_widget_class_install_action (widget_class, "lesson.preview", NULL, on_preview);
  gtk_widget_class_install_action (widget_class, "lesson.close-editor", NULL, on_close_editor);
  g_type_ensure (HW_TYPE_LESSON_EDITOR);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-lesson-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, stack);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, list);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, scroller);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, title);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, progress);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, question);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, goal);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, verdict);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, answer);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, objections);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, choices);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, outcome);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, back);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, next);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, typed);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, editor);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, hw_lesson_panel_leave);
  gtk_widget_class_bind_template_callback (widget_class, on_lesson_chosen);
  gtk_widget_class_bind_template_callback (widget_class, go_back);
  gtk_widget_class_bind_template_callback (widget_class, go_on);
}

static void
hw_lesson_panel_init (HwLessonPanel *self)
{
  static const HwWork working = { work, deliver, request_free,
                                  (GDestroyNotify) hw_worked_step_unref };
  static const HwWork checking = { check, deliver_check, request_free, check_free };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->runner = hw_runner_new (&working, self);
  self->checker = hw_runner_new (&checking, self);
  g_signal_connect_object (gtk_scrolled_window_get_vadjustment (self->scroller), "changed",
                           G_CALLBACK (on_content_resized), self, G_CONNECT_SWAPPED);
}

void
hw_lesson_panel_attach (HwLessonPanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (on_document_changed), self);
}
