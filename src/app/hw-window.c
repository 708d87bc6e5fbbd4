#include <glib/gi18n.h>

#include "app/hw-window-private.h"
#include "app/pages/hw-explore-page.h"
#include "app/pages/hw-optimize-page.h"
#include "app/pages/hw-over-time-page.h"
#include "app/pages/hw-paper-page.h"
#include "app/pages/hw-plan-page.h"
#include "app/pages/hw-replay-page.h"
#include "app/pages/hw-simulate-page.h"
#include "app/widgets/hw-focus.h"
#include "app/widgets/hw-typing.h"
#include "app/widgets/hw-widgets.h"

G_DEFINE_FINAL_TYPE (HwWindow, hw_window, ADW_TYPE_APPLICATION_WINDOW)

static void
refresh (HwWindow *self)
{
  const char *path = hw_document_is_aside (self->document) ? NULL : hw_window_get_path (self);
  g_autofree char *name = path != NULL ? g_filename_display_basename (path) : NULL;
  g_autofree char *file =
      path != NULL ? g_strconcat (hw_document_is_modified (self->document) ? "• " : "", name, NULL)
                   : NULL;
  g_autofree char *title =
      path != NULL ? g_strconcat (file, " – Highwater", NULL) : g_strdup ("Highwater");

  if (g_strcmp0 (title, gtk_window_get_title (GTK_WINDOW (self))) != 0)
    gtk_window_set_title (GTK_WINDOW (self), title);
  hw_sidebar_show_file (self->sidebar, file);
  hw_window_actions_update (self);
}

HwPage *
hw_window_get_page (HwWindow *self)
{
  GtkWidget *page = adw_view_stack_get_visible_child (self->pages);

  return HW_PAGE (page == self->planning ? gtk_stack_get_visible_child (self->views) : page);
}

const char *
hw_window_get_page_name (HwWindow *self)
{
  return adw_view_stack_get_visible_child (self->pages) == self->planning
             ? gtk_stack_get_visible_child_name (self->views)
             : adw_view_stack_get_visible_child_name (self->pages);
}

static void
on_page_changed (HwWindow *self)
{
  GtkWidget *page = adw_view_stack_get_visible_child (self->pages);

  if (page == NULL || hw_window_get_page_name (self) == NULL) /* while the window is taken apart */
    return;
  /* Steady traffic would give flat lines there. */
  hw_document_offer_surge (self->document, page == GTK_WIDGET (self->over_time));
  hw_sidebar_suit (self->sidebar, hw_window_get_page_name (self));
  gtk_menu_button_set_label (self->page_button, adw_view_stack_page_get_title (
                                                    adw_view_stack_get_page (self->pages, page)));
}

/* Watching the pointer here makes any drag, on any control, one step of the history. */
static gboolean
on_event (HwWindow *self, GdkEvent *event)
{
  const GdkEventType type = gdk_event_get_event_type (event);

  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
    hw_document_set_pressed (self->document, TRUE);
  else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_KEY_PRESS
           || type == GDK_SCROLL)
    hw_document_set_pressed (self->document, FALSE);
  return GDK_EVENT_PROPAGATE;
}

static gboolean
on_drop (HwWindow *self, const GValue *value)
{
  const char *path = g_file_peek_path (g_value_get_object (value));

  if (path != NULL)
    hw_window_open (self, path);
  return path != NULL;
}

static gboolean
hw_window_close_request (GtkWindow *window)
{
  HwWindow *self = HW_WINDOW (window);
  int width, height;

  gtk_window_get_default_size (window, &width, &height);
  g_settings_set (hw_preferences (), "window-size", "(ii)", width, height);
  g_settings_set_boolean (hw_preferences (), "window-maximized", gtk_window_is_maximized (window));
  hw_window_set_closing (self, HW_CLOSING_CAREFULLY);
  return GDK_EVENT_STOP;
}

static void
hw_window_dispose (GObject *object)
{
  HwWindow *self = HW_WINDOW (object);

  /* A field that loses the focus commits, so that must happen while everything is still there. */
  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  hw_window_files_dispose (self);
  hw_window_actions_dispose (self);
  G_OBJECT_CLASS (hw_window_parent_class)->dispose (object);
}

/* The children borrow the document, so it goes last. */
static void
hw_window_finalize (GObject *object)
{
  g_object_unref (HW_WINDOW (object)->document);

  G_OBJECT_CLASS (hw_window_parent_class)->finalize (object);
}

static void
hw_window_class_init (HwWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_window_dispose;
  G_OBJECT_CLASS (class)->finalize = hw_window_finalize;
  GTK_WINDOW_CLASS (class)->close_request = hw_window_close_request;
  g_type_ensure (HW_TYPE_EXPLORE_PAGE);
  g_type_ensure (HW_TYPE_LESSON_PANEL);
  g_type_ensure (HW_TYPE_OPTIMIZE_PAGE);
  g_type_ensure (HW_TYPE_OVER_TIME_PAGE);
  g_type_ensure (HW_TYPE_PAPER_PAGE);
  g_type_ensure (HW_TYPE_PLAN_PAGE);
  g_type_ensure (HW_TYPE_REPLAY_PAGE);
  g_type_ensure (HW_TYPE_SIDEBAR);
  g_type_ensure (HW_TYPE_SIMULATE_PAGE);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("hw-window.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwWindow, header);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, changed_banner);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, page_button);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, flap);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, sidebar);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, explore);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, optimize);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, over_time);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, simulate);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, paper);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, planning);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, view_switcher);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, views);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, plan);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, replay);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, lessons);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, presentation_bar);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, presentation_sliders);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, model_name);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, recent_menu);
  gtk_widget_class_bind_template_child (widget_class, HwWindow, examples_menu);
}

static void
hw_window_init (HwWindow *self)
{
  GtkEventController *events = gtk_event_controller_legacy_new ();
  GtkDropTarget *drop = gtk_drop_target_new (G_TYPE_FILE, GDK_ACTION_COPY);
  g_autoptr (GtkWindowGroup) group = gtk_window_group_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  hw_focus_guard (GTK_WINDOW (self));

  /* A group of its own, so that its dialogs do not block the other windows. */
  gtk_window_group_add_window (group, GTK_WINDOW (self));
  gtk_event_controller_set_propagation_phase (events, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (events, "event", G_CALLBACK (on_event), self);
  g_signal_connect_swapped (drop, "drop", G_CALLBACK (on_drop), self);
  gtk_widget_add_controller (GTK_WIDGET (self), events);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (drop));
}

HwWindow *
hw_window_new (GtkApplication *application)
{
  HwDocument *document = hw_document_new ();
  HwWindow *self = g_object_new (HW_TYPE_WINDOW, "application", application, NULL);
  HwPage *const pages[] = { self->explore, self->optimize, self->over_time, self->simulate,
                            self->paper,   self->plan,     self->replay };
  int width, height;

  GSettings *settings = hw_preferences ();

  self->document = document;
  g_settings_get (settings, "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size (GTK_WINDOW (self), CLAMP (width, 1, 8000), CLAMP (height, 1, 8000));
  if (g_settings_get_boolean (settings, "window-maximized"))
    gtk_window_maximize (GTK_WINDOW (self));

  /* The pages hear of a change first, so that their workers run while the rest is updated. */
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    hw_page_attach (pages[i], document);
  hw_sidebar_attach (self->sidebar, document);
  hw_lesson_panel_attach (self->lessons, document);
  hw_sidebar_focus (self->sidebar);
  hw_typing_guard (GTK_WINDOW (self));
  hw_window_actions_init (self);
  hw_window_files_init (self);
  hw_window_logs_init (self);
  hw_window_manifests_init (self);
  hw_window_room_init (self);
  hw_document_watch (document, G_CALLBACK (refresh), self);
  g_signal_connect_object (self->pages, "notify::visible-child", G_CALLBACK (on_page_changed), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (self->views, "notify::visible-child", G_CALLBACK (on_page_changed), self,
                           G_CONNECT_SWAPPED);
  on_page_changed (self);
  return self;
}
