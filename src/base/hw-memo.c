#include "base/hw-memo.h"

typedef struct
{
  gpointer value;
  GDestroyNotify destroy;
  gboolean used;
} Entry;

struct HwMemo
{
  GHashTable *entries;
};

static void
entry_free (gpointer data)
{
  Entry *entry = data;

  entry->destroy (entry->value);
  g_free (entry);
}

HwMemo *
hw_memo_new (void)
{
  HwMemo *self = g_new (HwMemo, 1);

  self->entries = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, entry_free);
  return self;
}

void
hw_memo_free (HwMemo *self)
{
  g_hash_table_unref (self->entries);
  g_free (self);
}

gpointer
hw_memo_recall (HwMemo *self, const char *key)
{
  Entry *entry = g_hash_table_lookup (self->entries, key);

  if (entry == NULL)
    return NULL;

  entry->used = TRUE;
  return entry->value;
}

gpointer
hw_memo_keep (HwMemo *self, const char *key, gpointer value, GDestroyNotify destroy)
{
  const Entry entry = { value, destroy, TRUE };

  if (value != NULL)
    g_hash_table_insert (self->entries, g_strdup (key), g_memdup2 (&entry, sizeof entry));
  return value;
}

static gboolean
is_stale (gpointer key, gpointer value, gpointer data)
{
  Entry *entry = value;
  const gboolean used = entry->used;

  entry->used = FALSE;
  return !used;
}

void
hw_memo_sweep (HwMemo *self)
{
  g_hash_table_foreach_remove (self->entries, is_stale, NULL);
}

static void
unmark (gpointer key, gpointer value, gpointer data)
{
  ((Entry *) value)->used = FALSE;
}

void
hw_memo_abandon (HwMemo *self)
{
  g_hash_table_foreach (self->entries, unmark, NULL);
}

void
hw_key_append (GString *key, gconstpointer bytes, gsize size)
{
  g_autofree char *text = g_base64_encode (bytes, size);

  g_string_append_printf (key, " %s", text);
}

gconstpointer
hw_intern (gconstpointer bytes, gsize size)
{
  static GMutex lock;
  static GHashTable *known; /* a set of GBytes */
  g_autoptr (GBytes) copy = g_bytes_new (bytes, size);

  g_mutex_lock (&lock);
  if (known == NULL)
    known = g_hash_table_new (g_bytes_hash, g_bytes_equal);
  if (!g_hash_table_contains (known, copy))
    g_hash_table_add (known, g_bytes_ref (copy));

  gconstpointer shared = g_bytes_get_data (g_hash_table_lookup (known, copy), NULL);

  g_mutex_unlock (&lock);
  return shared;
}
