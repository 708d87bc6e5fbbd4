/* Results by a text that holds all their inputs. One thread at a time. They are borrowed, and stay
 * valid until hw_memo_sweep(). */

#pragma once

#include <glib.h>

typedef struct HwMemo HwMemo;

HwMemo *hw_memo_new (void);
void hw_memo_free (HwMemo *self);

/* NULL if it is not known. */
gpointer hw_memo_recall (HwMemo *self, const char *key);

/* Takes @value, which is nullable, and returns it. */
gpointer hw_memo_keep (HwMemo *self, const char *key, gpointer value, GDestroyNotify destroy);

/* Forgets what has not been asked for since the last sweep. */
void hw_memo_sweep (HwMemo *self);

/* For work that was not finished: what it has asked for is kept only until the next sweep. */
void hw_memo_abandon (HwMemo *self);

/* Whole structures go into a key, so that a new member cannot be forgotten. They must have no
 * padding. */
void hw_key_append (GString *key, gconstpointer bytes, gsize size);

/* One shared copy of all that are equal to @bytes, which have no padding. It is never freed, so a
 * plain value can point to it. Any thread may call this. */
gconstpointer hw_intern (gconstpointer bytes, gsize size);
