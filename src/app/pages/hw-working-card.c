#include "app/pages/hw-working-card.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-formula-view.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-markup.h"

#define MOST_FORMULAS 6
#define MOST_SHARE 0.5
#define SCROLLBAR 24     /* pixels */
#define LATEX "hw-latex" /* data of a button */

typedef struct
{
  GtkWidget *box, *title, *copy, *view, *note;
} Row;

struct _HwWorkingCard
{
  AdwBin parent_instance;

  GtkWidget *scroller, *list, *nothing;
  Row rows[MOST_FORMULAS];
};

G_DEFINE_FINAL_TYPE (HwWorkingCard, hw_working_card, ADW_TYPE_BIN)

static void
on_copy (GtkWidget *button)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (button),
                          g_object_get_data (G_OBJECT (button), LATEX));
  hw_toast (button, _ ("LaTeX copied"));
}

static GtkWidget *
new_text (const char *text, const char *css_class)
{
  GtkWidget *label = hw_label_new (text, css_class);

  g_object_set (label, "wrap", TRUE, "max-width-chars", 10, "hexpand", TRUE, NULL);
  return label;
}

static Row
new_row (void)
{
  GtkWidget *heading = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6);
  const Row row = { gtk_box_new (GTK_ORIENTATION_VERTICAL, 0), new_text ("", "heading"),
                    gtk_button_new_from_icon_name ("edit-copy-symbolic"),
                    g_object_new (HW_TYPE_FORMULA_VIEW, NULL), new_text ("", "caption") };

  gtk_widget_add_css_class (row.copy, "flat");
  gtk_widget_add_css_class (row.view, "formula");
  gtk_widget_set_tooltip_text (row.copy, _ ("Copy as LaTeX"));
  hw_set_accessible_name (row.copy, _ ("Copy as LaTeX"));
  g_signal_connect (row.copy, "clicked", G_CALLBACK (on_copy), NULL);
  gtk_box_append (GTK_BOX (heading), row.title);
  gtk_box_append (GTK_BOX (heading), row.copy);
  gtk_box_append (GTK_BOX (row.box), heading);
  gtk_box_append (GTK_BOX (row.box), row.view);
  gtk_box_append (GTK_BOX (row.box), row.note);
  return row;
}

static void
hw_working_card_class_init (HwWorkingCardClass *class)
{
}

static void
hw_working_card_init (HwWorkingCard *self)
{
  GtkWidget *list = gtk_box_new (GTK_ORIENTATION_VERTICAL, 8),
            *scroller =
                g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                              "child", list, "overlay-scrolling", FALSE, "vexpand", TRUE, NULL);

  self->nothing = new_text (_ ("No textbook formula applies to this model."), "card-title");
  gtk_box_append (GTK_BOX (list), self->nothing);
  for (int i = 0; i < MOST_FORMULAS; i++)
    {
      self->rows[i] = new_row ();
      gtk_box_append (GTK_BOX (list), self->rows[i].box);
    }
  hw_set_accessible_name (scroller, _ ("Show the Working"));
  gtk_widget_add_css_class (list, "working");
  gtk_widget_add_css_class (GTK_WIDGET (self), "card");
  adw_bin_set_child (ADW_BIN (self), scroller);
  self->scroller = scroller;
  self->list = list;
}

/* It asks for the height of its formulas, as far as that leaves the plots room. It does not shrink
 * while they stay the same, so nothing shifts during a drag. */
static void
fit (HwWorkingCard *self, gboolean is_new)
{
  GtkWidget *page = gtk_widget_get_ancestor (GTK_WIDGET (self), GTK_TYPE_PANED);
  GtkScrolledWindow *scroller = GTK_SCROLLED_WINDOW (self->scroller);
  int width, height;

  gtk_widget_measure (self->list, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  gtk_widget_measure (self->list, GTK_ORIENTATION_VERTICAL,
                      MAX (width, gtk_widget_get_width (page) - SCROLLBAR), &height, NULL, NULL,
                      NULL);
  height = MAX (height, is_new ? 0 : gtk_scrolled_window_get_min_content_height (scroller));
  gtk_scrolled_window_set_min_content_height (
      scroller, MIN (height, (int) (MOST_SHARE * gtk_widget_get_height (page))));
}

void
hw_working_card_show (HwWorkingCard *self, const GPtrArray *formulas)
{
  gboolean is_new = FALSE;

  gtk_widget_set_visible (self->nothing, formulas->len == 0);
  for (guint i = 0; i < MOST_FORMULAS; i++)
    {
      const Row *row = &self->rows[i];

      gtk_widget_set_visible (row->box, i < formulas->len);
      if (i >= formulas->len)
        continue;

      const HwFormula *formula = formulas->pdata[i];
      g_autofree char *note = hw_markup_prose (formula->note != NULL ? formula->note : "");

      is_new |= !g_str_equal (gtk_label_get_label (GTK_LABEL (row->title)), formula->title);
      hw_label_update (GTK_LABEL (row->title), formula->title);
      gtk_label_set_markup (GTK_LABEL (row->note), note);
      gtk_widget_set_visible (row->note, formula->note != NULL);
      hw_formula_view_show (HW_FORMULA_VIEW (row->view), formula);
      g_object_set_data_full (G_OBJECT (row->copy), LATEX, hw_formula_to_latex (formula), g_free);
    }
  fit (self, is_new);
}
