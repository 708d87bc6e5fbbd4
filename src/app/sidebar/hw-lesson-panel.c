#include "app/sidebar/hw-lesson-panel.h"

#include <glib/gi18n.h>

#include "app/document/hw-runner.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-widgets.h"

#define NO_CHOICE (-1)

struct _HwLessonPanel
{
  AdwBin parent_instance;

  GtkStack *stack;
  GtkListBox *list;
  GtkScrolledWindow *scroller;
  GtkLabel *title, *progress, *question, *verdict, *answer;
  GtkBox *choices;
  GtkWidget *reveal, *outcome, *back;
  GtkButton *next;

  HwDocument *document;
  HwRunner *runner;
  GPtrArray *built_in;
  HwLesson *lesson; /* in progress; nullable */
  guint index;
  HwScenario *after; /* NULL until the step is worked */
};

G_DEFINE_FINAL_TYPE (HwLessonPanel, hw_lesson_panel, ADW_TYPE_BIN)

typedef struct
{
  HwLesson *lesson;
  guint index;
} Request;

static const HwStep *
current_step (HwLessonPanel *self)
{
  return self->lesson->steps->pdata[self->index];
}

static void
request_free (gpointer data)
{
  hw_lesson_unref (((Request *) data)->lesson);
  g_free (data);
}

static gpointer
work (gpointer data, HwCache *cache, HwJob *job, GError **error)
{
  const Request *request = data;

  return hw_step_work (request->lesson->steps->pdata[request->index], job, error);
}

static void
reveal (HwLessonPanel *self, int choice)
{
  const HwStep *step = current_step (self);
  g_autofree char *verdict = NULL;

  if (step->choices[0] != NULL)
    verdict = g_strdup_printf (choice == step->correct ? _ ("✓ Right: %s") : _ ("The answer: %s"),
                               step->choices[step->correct]);

  gtk_label_set_label (self->verdict, verdict);
  gtk_widget_set_visible (GTK_WIDGET (self->verdict), verdict != NULL);
  gtk_widget_grab_focus (GTK_WIDGET (self->next));
  gtk_widget_set_visible (GTK_WIDGET (self->choices), FALSE);
  gtk_widget_set_visible (self->reveal, FALSE);
  gtk_widget_set_visible (self->outcome, TRUE);
  hw_document_commit (self->document, hw_scenario_copy (self->after), NULL);
}

static void
on_reveal (HwLessonPanel *self)
{
  reveal (self, NO_CHOICE);
}

static void
on_choice (HwLessonPanel *self, GtkWidget *button)
{
  int choice = 0;

  while ((button = gtk_widget_get_prev_sibling (button)) != NULL)
    choice++;
  reveal (self, choice);
}

static void
deliver (gpointer owner, gpointer result, const GError *error)
{
  HwLessonPanel *self = owner;
  const HwWorkedStep *worked = result;

  gtk_label_set_label (self->question, error != NULL ? error->message : worked->question);
  if (error != NULL)
    return;

  self->after = hw_scenario_copy (worked->after);
  gtk_label_set_label (self->answer, worked->answer);

  for (char **choice = current_step (self)->choices; *choice != NULL; choice++)
    {
      GtkWidget *button = gtk_button_new_with_label (*choice);

      g_object_set (gtk_button_get_child (GTK_BUTTON (button)), "wrap", TRUE, "wrap-mode",
                    PANGO_WRAP_WORD_CHAR, "max-width-chars", 10, "xalign", 0.0, NULL);
      gtk_widget_add_css_class (button, "choice");
      g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_choice), self);
      hw_box_show_with (self->choices, button);
    }
  gtk_widget_set_visible (self->reveal, TRUE);
}

static void
go_to_step (HwLessonPanel *self, guint index)
{
  const guint count = self->lesson->steps->len;
  const Request request = { hw_lesson_ref (self->lesson), index };
  g_autofree char *progress = g_strdup_printf (_ ("Step %u of %u"), index + 1, count);

  self->index = index;
  g_clear_pointer (&self->after, hw_scenario_free);
  gtk_label_set_label (self->progress, progress);
  gtk_label_set_label (self->question, _ ("Working…"));
  hw_box_clear (self->choices);
  gtk_widget_set_visible (self->reveal, FALSE);
  gtk_widget_set_visible (self->outcome, FALSE);
  gtk_widget_set_sensitive (self->back, index > 0);
  gtk_button_set_label (self->next, index + 1 < count ? _ ("_Next") : _ ("_Finish"));
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);

  hw_document_replace (self->document, hw_scenario_copy (current_step (self)->before));
  gtk_widget_activate_action (GTK_WIDGET (self), "win.page", "s", current_step (self)->page);
  hw_runner_cancel (self->runner);
  hw_runner_submit (self->runner, g_memdup2 (&request, sizeof request));
}

void
hw_lesson_panel_start (HwLessonPanel *self, HwLesson *lesson)
{
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  self->lesson = hw_lesson_ref (lesson);
  hw_document_set_aside (self->document);
  gtk_label_set_label (self->title, lesson->title);
  gtk_stack_set_visible_child_name (self->stack, "step");
  go_to_step (self, 0);
}

void
hw_lesson_panel_leave (HwLessonPanel *self)
{
  hw_runner_cancel (self->runner);
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  gtk_stack_set_visible_child_name (self->stack, "list");
  hw_document_bring_back (self->document);
}

static void
on_back (HwLessonPanel *self)
{
  go_to_step (self, self->index - 1);
}

static void
on_next (HwLessonPanel *self)
{
  if (self->index + 1 < self->lesson->steps->len)
    go_to_step (self, self->index + 1);
  else
    hw_lesson_panel_leave (self);
}

static void
on_lesson_chosen (HwLessonPanel *self, GtkListBoxRow *row)
{
  hw_lesson_panel_start (self, self->built_in->pdata[gtk_list_box_row_get_index (row)]);
}

/* The lessons are read when they are first wanted. */
static void
hw_lesson_panel_map (GtkWidget *widget)
{
  HwLessonPanel *self = HW_LESSON_PANEL (widget);

  GTK_WIDGET_CLASS (hw_lesson_panel_parent_class)->map (widget);
  if (self->built_in != NULL)
    return;

  self->built_in = hw_lesson_list_built_in ();
  for (guint i = 0; i < self->built_in->len; i++)
    {
      const HwLesson *lesson = self->built_in->pdata[i];
      g_autofree char *markup = g_markup_printf_escaped ("<b>%u. %s</b>\n<small>%s</small>", i + 1,
                                                         lesson->title, lesson->summary);
      GtkWidget *label = hw_label_new (markup, "lesson-row");

      g_object_set (label, "use-markup", TRUE, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                    "max-width-chars", 10, NULL);
      gtk_list_box_append (self->list, label);
      hw_set_accessible_name (gtk_widget_get_parent (label), lesson->title);
    }
}

static void
hw_lesson_panel_dispose (GObject *object)
{
  HwLessonPanel *self = HW_LESSON_PANEL (object);

  hw_runner_dismiss (&self->runner);
  g_clear_pointer (&self->built_in, g_ptr_array_unref);
  g_clear_pointer (&self->lesson, hw_lesson_unref);
  g_clear_pointer (&self->after, hw_scenario_free);
  G_OBJECT_CLASS (hw_lesson_panel_parent_class)->dispose (object);
}

static void
hw_lesson_panel_class_init (HwLessonPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_lesson_panel_dispose;
  widget_class->map = hw_lesson_panel_map;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-lesson-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, stack);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, list);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, scroller);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, title);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, progress);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, question);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, verdict);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, answer);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, choices);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, reveal);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, outcome);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, back);
  gtk_widget_class_bind_template_child (widget_class, HwLessonPanel, next);
  gtk_widget_class_bind_template_callback (widget_class, hw_lesson_panel_leave);
  gtk_widget_class_bind_template_callback (widget_class, on_lesson_chosen);
  gtk_widget_class_bind_template_callback (widget_class, on_reveal);
  gtk_widget_class_bind_template_callback (widget_class, on_back);
  gtk_widget_class_bind_template_callback (widget_class, on_next);
}

static void
hw_lesson_panel_init (HwLessonPanel *self)
{
  static const HwWork working = { work, deliver, request_free,
                                  (GDestroyNotify) hw_worked_step_free };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->runner = hw_runner_new (&working, self);
}

void
hw_lesson_panel_attach (HwLessonPanel *self, HwDocument *document)
{
  self->document = document;
}
