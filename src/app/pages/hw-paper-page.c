#include "app/pages/hw-paper-page.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-text.h"
#include "study/hw-paper.h"

#define MAX_CELLS (HW_PAPER_N_LOADS * HW_PAPER_N_UPPERS * HW_PAPER_N_LOWERS)

typedef struct
{
  GtkButton *button;
  int loads, row, column;
} Cell;

struct _HwPaperPage
{
  HwPage parent_instance;

  GtkDropDown *chooser;
  GtkStringList *titles;
  GtkFlowBox *grids, *figures;

  Cell cells[MAX_CELLS];
  int n_cells;
  HwPaperTables *tables; /* NULL until they are computed */
};

G_DEFINE_FINAL_TYPE (HwPaperPage, hw_paper_page, HW_TYPE_PAGE)

static HwModel
model_of (const Cell *cell)
{
  return hw_paper_model (cell->loads, cell->row, cell->column);
}

static void
show_table (HwPaperPage *self)
{
  const int table = (int) gtk_drop_down_get_selected (self->chooser);

  for (const Cell *cell = self->cells; self->tables != NULL && cell < self->cells + self->n_cells;
       cell++)
    {
      const HwModel model = model_of (cell);
      g_autofree char *text = hw_paper_format (
          table, self->tables->values[table][cell->loads][cell->row][cell->column]);
      g_autofree char *setting = hw_describe_briefly (&model);
      g_autofree char *name = g_strdup_printf ("%s: %s", setting, text);

      gtk_button_set_label (cell->button, text);
      gtk_accessible_reset_relation (GTK_ACCESSIBLE (cell->button),
                                     GTK_ACCESSIBLE_RELATION_LABELLED_BY);
      hw_set_accessible_name (cell->button, name);
    }
}

static gpointer
work (gpointer request, gpointer workspace, HwJob *job, GError **error)
{
  return hw_paper_compute ();
}

static void
deliver (gpointer owner, gpointer result, const GError *error)
{
  HwPaperPage *self = owner;

  g_free (self->tables);
  self->tables = g_memdup2 (result, sizeof *self->tables);
  show_table (self);
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwPaperPage *self = HW_PAPER_PAGE (page);

  for (const Cell *cell = self->cells; cell < self->cells + self->n_cells; cell++)
    {
      const HwModel model = model_of (cell);

      hw_set_css_class (cell->button, "current", hw_model_equal (&model, &scenario->model));
    }
  return self->tables == NULL ? hw_scenario_copy (scenario) : NULL;
}

static void
on_cell (HwPaperPage *self, const GtkButton *button)
{
  const Cell *cell = self->cells;

  while (cell->button != button)
    cell++;

  const HwModel model = model_of (cell);
  g_autofree char *text = hw_describe_model (&model, "", FALSE);
  HwToast *toast = hw_toast (GTK_WIDGET (self), "%s", text);

  hw_document_set_model (hw_page_get_document (self), &model, NULL);
  hw_toast_offer (toast, _ ("Show Plots"), "win.page", g_variant_new_string ("explore"));
}

/* Takes @markup. */
static void
add_heading (GtkGrid *grid, char *markup, int column, int row, int width)
{
  GtkWidget *label = gtk_label_new (NULL);

  gtk_label_set_markup (GTK_LABEL (label), markup);
  gtk_widget_add_css_class (label, row == 0 ? "heading" : "caption-heading");
  gtk_grid_attach (grid, label, column, row, width, 1);
  g_free (markup);
}

static GtkWidget *
make_grid (HwPaperPage *self, int loads)
{
  GtkGrid *grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, "row-spacing", 2, NULL);
  const HwModel corner = hw_paper_model (loads, 0, 0);

  gtk_widget_set_css_classes (GTK_WIDGET (grid),
                              (const char *[]){ "card", "paper-grid", "numeric", NULL });
  add_heading (grid,
               g_strdup_printf ("ρ<sub>n</sub> = %g,  ρ<sub>h</sub> = %g",
                                hw_model_load (&corner, 0), hw_model_load (&corner, 1)),
               0, 0, HW_PAPER_N_LOWERS + 1);
  for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
    add_heading (
        grid, g_strdup_printf ("<i>l</i> = %d", hw_paper_model (loads, 0, column).policy.lower[0]),
        column + 1, 1, 1);

  for (int row = 0; row < HW_PAPER_N_UPPERS; row++)
    {
      add_heading (
          grid, g_strdup_printf ("<i>u</i> = %d", hw_paper_model (loads, row, 0).policy.upper[0]),
          0, row + 2, 1);
      for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
        {
          Cell cell = { NULL, loads, row, column };

          if (model_of (&cell).policy.lower[0] > model_of (&cell).policy.upper[0])
            continue;
          cell.button = g_object_new (GTK_TYPE_BUTTON, "has-frame", FALSE, "hexpand", TRUE, NULL);
          self->cells[self->n_cells++] = cell;
          g_signal_connect_swapped (cell.button, "clicked", G_CALLBACK (on_cell), self);
          gtk_grid_attach (grid, GTK_WIDGET (cell.button), column + 1, row + 2, 1, 1);
        }
    }
  return GTK_WIDGET (grid);
}

static GtkWidget *
make_figure_button (int number)
{
  g_autoptr (HwScenario) scenario = hw_paper_figure (number);
  const HwModel *model = &scenario->model;
  g_autofree char *name = g_strdup_printf (_ ("Figure %d"), number);
  g_autofree char *title = hw_plot_title (&scenario->plots[HW_SLOT_FIRST], &scenario->model);
  g_autofree char *lower = scenario->n_pins == 0
                               ? g_strdup_printf ("l = %d", model->policy.lower[0])
                               : g_strdup (_ ("several l"));
  g_autofree char *markup = g_markup_printf_escaped (
      "%s\n<span weight='normal' size='small'>%s\nρ %g/%g, u = %d, %s</span>", name, title,
      hw_model_load (model, 0), hw_model_load (model, 1), model->policy.upper[0], lower);
  GtkWidget *label = hw_label_new (NULL, NULL);
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "child", label, "action-target", g_variant_new_int32 (number),
                    "action-name", "win.figure", NULL);

  gtk_label_set_markup (GTK_LABEL (label), markup);
  hw_set_accessible_name (button, gtk_label_get_text (GTK_LABEL (label)));
  return button;
}

static void
attach (HwPage *page, HwDocument *document)
{
  HwPaperPage *self = HW_PAPER_PAGE (page);

  for (int table = 0; table < HW_PAPER_N_TABLES; table++)
    gtk_string_list_take (self->titles, hw_paper_table_title (table));
  for (int loads = 0; loads < HW_PAPER_N_LOADS; loads++)
    hw_flow_box_add (self->grids, make_grid (self, loads));
  for (int number = HW_PAPER_FIRST_FIGURE; number <= HW_PAPER_LAST_FIGURE; number++)
    hw_flow_box_add (self->figures, make_figure_button (number));
}

static void
hw_paper_page_dispose (GObject *object)
{
  g_clear_pointer (&HW_PAPER_PAGE (object)->tables, g_free);
  G_OBJECT_CLASS (hw_paper_page_parent_class)->dispose (object);
}

static void
hw_paper_page_class_init (HwPaperPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_paper_page_dispose;
  page_class->work = (HwWork){ work, deliver, (GDestroyNotify) hw_scenario_free, g_free };
  page_class->attach = attach;
  page_class->make_request = make_request;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-paper-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwPaperPage, chooser);
  gtk_widget_class_bind_template_child (widget_class, HwPaperPage, titles);
  gtk_widget_class_bind_template_child (widget_class, HwPaperPage, grids);
  gtk_widget_class_bind_template_child (widget_class, HwPaperPage, figures);
  gtk_widget_class_bind_template_callback (widget_class, show_table);
}

static void
hw_paper_page_init (HwPaperPage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
