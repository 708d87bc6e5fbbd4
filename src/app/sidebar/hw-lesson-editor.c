#include "app/sidebar/hw-lesson-editor.h"

#include <glib/gi18n.h>

#include "app/document/hw-lesson-document.h"
#include "app/widgets/hw-file-chooser.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-typing.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "report/hw-handouts.h"

typedef enum
{
  IN_HEAD,
  IN_STEP,
  IN_MORE,
} Place;

static const struct
{
  const char *key, *label;
  Place place;
  gboolean is_list; /* with an item on each line */
} fields[] = {
  { "title", N_ ("Title"), IN_HEAD },
  { "question", N_ ("Question; {mean_n} or {2 * upper} gives a number"), IN_STEP },
  { "choices", N_ ("Choices, one on each line"), IN_STEP, TRUE },
  { "correct", N_ ("The right choice, such as B"), IN_STEP },
  { "expect", N_ ("Or the number to type, such as mean_n"), IN_STEP },
  { "answer", N_ ("The answer, in words"), IN_STEP },
  { "tolerance", N_ ("Tolerance, such as 2% or 0.1"), IN_MORE },
  { "reasons", N_ ("A reason for each choice, one on each line"), IN_MORE, TRUE },
  { "draw", N_ ("Drawn for each student, such as lambda=3:6:0.5"), IN_MORE, TRUE },
  { "goal", N_ ("A goal, such as 95% within 8"), IN_MORE },
  { "free", N_ ("What may move, such as upper"), IN_MORE, TRUE },
  { "hide", N_ ("What to hide: numbers, plots or advice"), IN_MORE, TRUE },
};

#define N_FIELDS G_N_ELEMENTS (fields)

struct _HwLessonEditor
{
  AdwBin parent_instance;

  GtkLabel *heading, *problem;
  GtkBox *head_fields, *main_fields, *more_fields;
  GtkWidget *step_box;
  GtkDropDown *steps;
  GtkTextBuffer *buffers[N_FIELDS];

  HwDocument *document;
  HwLessonDocument *lesson; /* NULL until it is first opened */
  int step;
  gboolean filling;
};

G_DEFINE_FINAL_TYPE (HwLessonEditor, hw_lesson_editor, ADW_TYPE_BIN)

static GKeyFile *
text_of (HwLessonEditor *self)
{
  return hw_lesson_document_get (self->lesson);
}

/* A message names a line of a file that the writer does not see, so this names its step. */
static char *
describe_problem (GKeyFile *text, const GError *error)
{
  g_autofree char *contents = g_key_file_to_data (text, NULL, NULL);
  g_auto (GStrv) lines = g_strsplit (contents, "\n", -1);
  char *rest;
  const gint64 line = g_ascii_strtoll (error->message + 1, &rest, 10);
  guint step = 0;

  if (line <= 0)
    return g_strdup (error->message);
  for (int i = 0; i < line && lines[i] != NULL; i++)
    step += g_str_has_prefix (lines[i], "[Step");
  if (step == 0)
    return g_strdup (_ ("A lesson needs a title and a step."));

  g_autofree char *name = g_strdup_printf (_ ("Step %u"), step);

  return g_strconcat (name, rest, NULL);
}

static void
refresh (HwLessonEditor *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  const int count = hw_lesson_text_count (text_of (self));
  const char *path = hw_lesson_document_get_path (self->lesson);
  g_autoptr (GError) error = NULL;
  g_autoptr (HwLesson) lesson = hw_lesson_text_parse (text_of (self), "", &error);
  g_autofree char *problem =
      error != NULL ? describe_problem (text_of (self), error) : g_strdup ("");
  g_autofree char *name =
      path != NULL ? g_filename_display_basename (path) : g_strdup (_ ("New Lesson"));
  g_autofree char *heading =
      g_strconcat (hw_lesson_document_is_modified (self->lesson) ? "• " : "", name, NULL);

  hw_label_update (self->heading, heading);
  hw_label_update (self->problem, problem);
  gtk_widget_set_visible (GTK_WIDGET (self->problem), error != NULL);
  gtk_widget_set_visible (self->step_box, count > 0);
  gtk_widget_action_set_enabled (widget, "editor.undo",
                                 hw_lesson_document_can_go (self->lesson, -1));
  gtk_widget_action_set_enabled (widget, "editor.redo",
                                 hw_lesson_document_can_go (self->lesson, 1));
  gtk_widget_action_set_enabled (widget, "editor.add", count < HW_MAX_LESSON_STEPS);
  gtk_widget_action_set_enabled (widget, "editor.up", self->step > 0);
  gtk_widget_action_set_enabled (widget, "editor.down", self->step + 1 < count);
  gtk_widget_action_set_enabled (widget, "editor.save", lesson != NULL);
}

static void
fill (HwLessonEditor *self)
{
  const int count = hw_lesson_text_count (text_of (self));
  g_autoptr (GtkStringList) names = gtk_string_list_new (NULL);

  self->filling = TRUE;
  self->step = MAX (0, MIN (self->step, count - 1));
  for (int i = 0; i < count; i++)
    gtk_string_list_take (names, g_strdup_printf (_ ("Step %u"), i + 1));
  if (gtk_drop_down_get_model (self->steps) == NULL
      || (int) g_list_model_get_n_items (gtk_drop_down_get_model (self->steps)) != count)
    gtk_drop_down_set_model (self->steps, G_LIST_MODEL (names));
  gtk_drop_down_set_selected (self->steps, self->step);
  for (gsize i = 0; i < N_FIELDS; i++)
    {
      g_autofree char *value = hw_lesson_text_get (
          text_of (self), fields[i].place == IN_HEAD ? HW_LESSON_HEAD : self->step, fields[i].key);

      gtk_text_buffer_set_text (self->buffers[i],
                                fields[i].is_list ? g_strdelimit (value, "|", '\n') : value, -1);
    }
  self->filling = FALSE;
  refresh (self);
}

void
hw_lesson_editor_show_view (HwLessonEditor *self)
{
  HwScenario *view = hw_lesson_text_count (text_of (self)) > 0
                         ? hw_lesson_text_get_view (text_of (self), self->step, FALSE)
                         : NULL;
  g_autofree char *page = hw_lesson_text_get (text_of (self), self->step, "page");

  if (view == NULL)
    return;
  hw_document_replace (self->document, view);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.page", "s",
                              page[0] != '\0' ? page : "explore");
}

static void
on_step (HwLessonEditor *self)
{
  if (self->filling || self->lesson == NULL)
    return;
  self->step = (int) gtk_drop_down_get_selected (self->steps);
  fill (self);
  hw_lesson_editor_show_view (self);
}

static void
on_typed (HwLessonEditor *self, GtkTextBuffer *buffer)
{
  gsize index = 0;
  g_autofree char *typed = NULL;

  if (self->filling)
    return;
  while (index + 1 < N_FIELDS && self->buffers[index] != buffer)
    index++;
  g_object_get (buffer, "text", &typed, NULL);

  /* Any reason may be empty, also the first and the last. */
  g_autofree char *value =
      g_str_equal (fields[index].key, "reasons") ? hw_text_printable (typed) : hw_text_trim (typed);

  hw_lesson_text_set (text_of (self), fields[index].place == IN_HEAD ? HW_LESSON_HEAD : self->step,
                      fields[index].key,
                      fields[index].is_list ? g_strdelimit (value, "\n", '|') : value);
  hw_lesson_document_commit (self->lesson, (const char *) buffer + self->step);
}

static void
on_view (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonEditor *self = HW_LESSON_EDITOR (widget);

  if (!hw_typing_finish (widget))
    return;

  const HwScenario *scenario = hw_document_get (self->document);
  g_autoptr (GVariant) state =
      g_action_group_get_action_state (G_ACTION_GROUP (gtk_widget_get_root (widget)), "page");
  const char *page = g_variant_get_string (state, NULL);

  if (g_str_equal (action, "editor.add"))
    self->step = hw_lesson_text_count (text_of (self));
  hw_lesson_text_set_view (
      text_of (self), self->step, g_str_equal (action, "editor.then-view"), scenario,
      g_str_equal (page, "paper") || g_str_equal (page, "plan") ? "explore" : page);
  hw_lesson_document_commit (self->lesson, NULL);
  fill (self);
  hw_toast (widget, "%s",
            scenario->n_pins > 0 || hw_scenario_has_log (scenario)
                ? _ ("The step has this view, but for its pins and its log")
                : _ ("The step has this view"));
}

static void
on_move (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonEditor *self = HW_LESSON_EDITOR (widget);
  const int to = g_str_equal (action, "editor.remove")
                     ? -1
                     : self->step + (g_str_equal (action, "editor.up") ? -1 : 1);

  hw_lesson_text_move (text_of (self), self->step, to);
  self->step = to >= 0 ? to : self->step;
  hw_lesson_document_commit (self->lesson, NULL);
  fill (self);
}

static void
on_history (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonDocument *lesson = HW_LESSON_EDITOR (widget)->lesson;

  if (g_str_equal (action, "editor.new"))
    hw_lesson_document_replace (lesson, hw_lesson_text_new ());
  else
    hw_lesson_document_go (lesson, g_str_equal (action, "editor.undo") ? -1 : 1);
}

static void
on_path_chosen (gpointer self, const char *path)
{
  if (path != NULL)
    hw_lesson_document_save (HW_LESSON_EDITOR (self)->lesson, path);
}

static void
on_save (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HwLessonEditor *self = HW_LESSON_EDITOR (widget);
  const char *path = hw_lesson_document_get_path (self->lesson);
  g_autofree char *title = hw_lesson_text_get (text_of (self), HW_LESSON_HEAD, "title"),
                  *stem = hw_handouts_name (title),
                  *name = g_strconcat (stem, "." HW_LESSON_EXTENSION, NULL);

  if (path != NULL)
    on_path_chosen (self, path);
  else
    hw_choose_file_to_save (widget, _ ("Save the Lesson"), name,
                            (const char *[]){ HW_LESSON_EXTENSION, NULL }, on_path_chosen);
}

static void
on_failed (GtkWidget *self, const GError *error)
{
  hw_toast (self, "%s", error->message);
}

static void
hw_lesson_editor_dispose (GObject *object)
{
  g_clear_object (&HW_LESSON_EDITOR (object)->lesson);
  G_OBJECT_CLASS (hw_lesson_editor_parent_class)->dispose (object);
}

static void
hw_lesson_editor_class_init (HwLessonEditorClass *class)
{
  static const struct
  {
    const char *name;
    GtkWidgetActionActivateFunc activate;
  } actions[] = {
    { "editor.add", on_view },    { "editor.view", on_view },    { "editor.then-view", on_view },
    { "editor.up", on_move },     { "editor.down", on_move },    { "editor.remove", on_move },
    { "editor.new", on_history }, { "editor.undo", on_history }, { "editor.redo", on_history },
    { "editor.save", on_save },
  };
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_lesson_editor_dispose;
  for (gsize i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, NULL, actions[i].activate);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_s, GDK_CONTROL_MASK, "editor.save",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK, "editor.undo",
                                       NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_z, GDK_CONTROL_MASK | GDK_SHIFT_MASK,
                                       "editor.redo", NULL);
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_y, GDK_CONTROL_MASK, "editor.redo",
                                       NULL);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-lesson-editor.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, heading);
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, problem);
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, head_fields);
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, main_fields);
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, more_fields);
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, step_box);
  gtk_widget_class_bind_template_child (widget_class, HwLessonEditor, steps);
  gtk_widget_class_bind_template_callback (widget_class, on_step);
}

static void
hw_lesson_editor_init (HwLessonEditor *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static void
add_fields (HwLessonEditor *self)
{
  GtkBox *const boxes[] = { self->head_fields, self->main_fields, self->more_fields };

  for (gsize i = 0; i < N_FIELDS; i++)
    {
      GtkWidget *label = hw_label_new (_ (fields[i].label), "caption");
      GtkWidget *view = g_object_new (GTK_TYPE_TEXT_VIEW, "wrap-mode", GTK_WRAP_WORD_CHAR,
                                      "accepts-tab", FALSE, "name", fields[i].key, NULL);

      g_object_set (label, "wrap", TRUE, "max-width-chars", 10, NULL);
      hw_set_accessible_name (view, _ (fields[i].label));
      gtk_box_append (boxes[fields[i].place], label);
      gtk_box_append (boxes[fields[i].place], view);
      self->buffers[i] = gtk_text_view_get_buffer (GTK_TEXT_VIEW (view));
      gtk_text_buffer_set_enable_undo (self->buffers[i], FALSE); /* the lesson has the history */
      g_signal_connect_object (self->buffers[i], "changed", G_CALLBACK (on_typed), self,
                               G_CONNECT_SWAPPED);
    }
}

void
hw_lesson_editor_open (HwLessonEditor *self, HwDocument *document, const HwLesson *lesson)
{
  self->document = document;
  if (self->lesson == NULL)
    {
      add_fields (self);
      self->lesson = hw_lesson_document_new ();
      g_signal_connect_object (self->lesson, "changed", G_CALLBACK (refresh), self,
                               G_CONNECT_SWAPPED);
      g_signal_connect_object (self->lesson, "replaced", G_CALLBACK (fill), self,
                               G_CONNECT_SWAPPED);
      g_signal_connect_object (self->lesson, "failed", G_CALLBACK (on_failed), self,
                               G_CONNECT_SWAPPED);
    }
  if (lesson != NULL)
    {
      self->step = 0;
      hw_lesson_document_replace (self->lesson, hw_lesson_text_of (lesson));
      hw_lesson_editor_show_view (self);
    }
  fill (self);
}

HwLesson *
hw_lesson_editor_dup_lesson (HwLessonEditor *self, guint *step)
{
  *step = self->step;
  return hw_lesson_text_parse (text_of (self), "", NULL);
}
