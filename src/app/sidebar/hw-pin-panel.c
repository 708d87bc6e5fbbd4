#include "app/sidebar/hw-pin-panel.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-widgets.h"
#include "base/hw-text.h"
#include "model/hw-model-text.h"
#include "scenario/hw-pin-name.h"

struct _HwPinPanel
{
  GtkBox parent_instance;

  GtkBox *list;

  HwDocument *document;
  char *shown; /* tells whether the rows are still right */
};

G_DEFINE_FINAL_TYPE (HwPinPanel, hw_pin_panel, GTK_TYPE_BOX)

static int
index_of (gpointer widget)
{
  return GPOINTER_TO_INT (g_object_get_data (widget, "hw-pin"));
}

static void
on_recall (HwPinPanel *self, GtkButton *button)
{
  const HwModel model = hw_document_get (self->document)->pins[index_of (button)].model;

  hw_document_set_model (self->document, &model, NULL);
}

static void
on_remove (HwPinPanel *self, GtkButton *button)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_scenario_remove_pin (scenario, index_of (button));
  gtk_widget_grab_focus (gtk_widget_get_first_child (GTK_WIDGET (self)));
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_rename (HwPinPanel *self, GtkEditable *entry)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);
  HwPin *pin = &scenario->pins[index_of (entry)];
  g_autofree char *typed = hw_text_line (gtk_editable_get_text (entry));

  g_free (pin->name);
  pin->name = g_strstrip (typed)[0] != '\0' ? g_strdup (typed) : hw_describe_briefly (&pin->model);
  gtk_popover_popdown (
      GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (entry), GTK_TYPE_POPOVER)));
  hw_document_commit (self->document, scenario, NULL);
}

/* @format has one %s, for the pin's name. */
static GtkWidget *
wire (HwPinPanel *self, gpointer widget, int index, const char *format, const char *signal,
      GCallback handler)
{
  g_autofree char *own = hw_pin_name (hw_document_get (self->document), index);
  g_autoptr (GString) name = g_string_new (format);

  g_string_replace (name, "%s", own, 1);
  hw_set_accessible_name (widget, name->str);
  gtk_widget_set_tooltip_text (widget, name->str);
  g_object_set_data (widget, "hw-pin", GINT_TO_POINTER (index));
  if (signal != NULL)
    g_signal_connect_swapped (widget, signal, handler, self);
  return widget;
}

static GtkWidget *
make_row (HwPinPanel *self, int index)
{
  const HwScenario *scenario = hw_document_get (self->document);
  g_autofree char *name = hw_pin_name (scenario, index);
  GtkBox *row = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0));
  GtkWidget *entry = g_object_new (
      GTK_TYPE_ENTRY, "text",
      strchr (scenario->pins[index].name, '$') != NULL ? scenario->pins[index].name : name,
      "max-length", 200, NULL);
  gpointer recall = g_object_new (GTK_TYPE_BUTTON, "has-frame", FALSE, "hexpand", TRUE, "child",
                                  hw_swatch_label_new (name, HW_INK_COMPANION + index), NULL);
  gpointer rename =
      g_object_new (GTK_TYPE_MENU_BUTTON, "has-frame", FALSE, "icon-name", "document-edit-symbolic",
                    "popover", g_object_new (GTK_TYPE_POPOVER, "child", entry, NULL), NULL);
  gpointer remove = g_object_new (GTK_TYPE_BUTTON, "has-frame", FALSE, "icon-name",
                                  "window-close-symbolic", NULL);

  gtk_widget_add_css_class (GTK_WIDGET (row), "pin");
  wire (self, entry, index, _ ("New name for “%s”"), "activate", G_CALLBACK (on_rename));
  gtk_box_append (
      row, wire (self, recall, index, _ ("Bring back “%s”"), "clicked", G_CALLBACK (on_recall)));
  gtk_box_append (row, wire (self, rename, index, _ ("Rename “%s”"), NULL, NULL));
  gtk_box_append (row,
                  wire (self, remove, index, _ ("Unpin “%s”"), "clicked", G_CALLBACK (on_remove)));
  return GTK_WIDGET (row);
}

static void
refresh (HwPinPanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  g_autoptr (GString) names = g_string_new (NULL);

  for (int i = 0; i < scenario->n_pins; i++)
    {
      g_autofree char *name = hw_pin_name (scenario, i);

      g_string_append_printf (names, "%s\n", name);
    }
  if (g_strcmp0 (names->str, self->shown) == 0)
    return;

  g_free (self->shown);
  self->shown = g_strdup (names->str);
  hw_box_clear (self->list);
  for (int i = 0; i < scenario->n_pins; i++)
    gtk_box_append (self->list, make_row (self, i));
}

static void
hw_pin_panel_finalize (GObject *object)
{
  g_free (HW_PIN_PANEL (object)->shown);
  G_OBJECT_CLASS (hw_pin_panel_parent_class)->finalize (object);
}

static void
hw_pin_panel_class_init (HwPinPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_pin_panel_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-pin-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwPinPanel, list);
}

static void
hw_pin_panel_init (HwPinPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
hw_pin_panel_attach (HwPinPanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
