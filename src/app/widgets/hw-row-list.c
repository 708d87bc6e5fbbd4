#include "app/widgets/hw-row-list.h"

struct _HwRowList
{
  GObject parent_instance;

  guint n_rows;
};

static GType
row_list_get_item_type (GListModel *model)
{
  return G_TYPE_OBJECT;
}

static guint
row_list_get_n_items (GListModel *model)
{
  return HW_ROW_LIST (model)->n_rows;
}

static gpointer
row_list_get_item (GListModel *model, guint position)
{
  return position < HW_ROW_LIST (model)->n_rows ? g_object_new (G_TYPE_OBJECT, NULL) : NULL;
}

static void
row_list_model_init (GListModelInterface *iface)
{
  iface->get_item_type = row_list_get_item_type;
  iface->get_n_items = row_list_get_n_items;
  iface->get_item = row_list_get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (HwRowList, hw_row_list, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, row_list_model_init))

static void
hw_row_list_class_init (HwRowListClass *class)
{
}

static void
hw_row_list_init (HwRowList *self)
{
}

GListModel *
hw_row_list_new (guint n_rows)
{
  HwRowList *self = g_object_new (HW_TYPE_ROW_LIST, NULL);

  self->n_rows = n_rows;
  return G_LIST_MODEL (self);
}
