#include "log/format/hw-rows.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"

#define AHEAD (HW_MAX_LINE + 8) /* is always in the buffer, so that no row is cut */
#define BUFFER_SIZE ((gsize) 4 * AHEAD)
#define RAW_SIZE 65536
#define BLOCK 128

struct HwRows
{
  HwInput *input;
  HwJob *job;
  gboolean has_ended;

  GIConv converter; /* from a wide encoding; nullable */
  char raw[RAW_SIZE];
  gsize n_raw;

  char *buffer; /* has a 0 at @end */
  gsize at, end;
  guint64 dropped; /* before the buffer */
  guint64 line;

  char delimiter;
  gboolean ends_cell[256];
  char *texts; /* of the row's cells */
  const char *cells[HW_MAX_CELLS];
};

HwRows *
hw_rows_new (HwInput *input, HwJob *job)
{
  HwRows *self = g_new0 (HwRows, 1);

  self->input = input;
  self->job = job;
  self->buffer = g_malloc0 (BUFFER_SIZE + 1);
  self->texts = g_malloc (BUFFER_SIZE + 1);
  hw_rows_restart (self, 0);
  return self;
}

void
hw_rows_free (HwRows *self)
{
  if (self->converter != NULL)
    g_iconv_close (self->converter);
  hw_input_free (self->input);
  g_free (self->buffer);
  g_free (self->texts);
  g_free (self);
}

void
hw_rows_restart (HwRows *self, char delimiter)
{
  if (self->dropped > 0)
    {
      hw_input_rewind (self->input);
      self->dropped = self->end = self->n_raw = 0;
      self->has_ended = FALSE;
    }
  self->at = 0;
  self->line = 1;
  self->delimiter = delimiter;
  for (int c = 0; c < 256; c++)
    self->ends_cell[c] = c == 0 || c == '\n' || c == '\r' || c == delimiter;
}

static gboolean
refuse_binary (GError **error)
{
  return hw_refuse (error, _ ("this is not a text file in UTF-8, UTF-16 or Windows-1252"));
}

/* Takes in the bytes at the end of the buffer, which are in a wide encoding. */
static gboolean
convert (HwRows *self, gsize count, GError **error)
{
  char *from = self->raw, *to = self->buffer + self->end;
  gsize room = BUFFER_SIZE - self->end;

  memcpy (self->raw + self->n_raw, to, count);
  self->n_raw += count;
  if (g_iconv (self->converter, &from, &self->n_raw, &to, &room) == (gsize) -1
      && (errno != EINVAL || self->has_ended))
    return refuse_binary (error);
  memmove (self->raw, from, self->n_raw); /* part of a character */
  self->end = (gsize) (to - self->buffer);
  return TRUE;
}

static gboolean
read_chunk (HwRows *self, GError **error)
{
  char *chunk = self->buffer + self->end;
  const gssize count = hw_input_read (self->input, chunk, RAW_SIZE - self->n_raw, error);

  if (count < 0 || !hw_job_report (self->job, hw_input_progress (self->input), error))
    return FALSE;

  const char *wide =
      self->dropped + self->end == 0 ? hw_file_wide_encoding (chunk, (gsize) count) : NULL;

  if (wide != NULL && self->converter == NULL)
    self->converter = g_iconv_open ("UTF-8", wide);
  self->has_ended = count == 0;
  if (self->converter == NULL)
    self->end += (gsize) count;
  else if (!convert (self, (gsize) count, error))
    return FALSE;
  self->buffer[self->end] = '\0';
  return TRUE;
}

static gboolean
look_ahead (HwRows *self, GError **error)
{
  while (!self->has_ended && self->end - self->at < AHEAD)
    {
      if (self->end + (gsize) 2 * RAW_SIZE > BUFFER_SIZE)
        {
          memmove (self->buffer, self->buffer + self->at, self->end - self->at);
          self->dropped += self->at;
          self->end -= self->at;
          self->at = 0;
        }
      if (!read_chunk (self, error))
        return FALSE;
    }
  return TRUE;
}

static const char *
skip_blanks (const HwRows *self, const char *at)
{
  while ((*at == ' ' || *at == '\t') && *at != self->delimiter)
    at++;
  return at;
}

/* Returns what follows the cell; or NULL if the quote at @at does not close at the end of a cell,
 * so that a stray one cannot swallow rows. */
static const char *
copy_quoted (HwRows *self, const char *at, char **to)
{
  char *out = *to;
  guint64 lines = 0;

  for (at++; *at != '\0' && (at[0] != '"' || at[1] == '"'); at += 1 + (*at == '"'))
    {
      lines += *at == '\n' || (at[0] == '\r' && at[1] != '\n');
      *out++ = *at;
    }
  if (*at == '\0')
    return NULL;

  at = skip_blanks (self, at + 1);
  if (!self->ends_cell[(guchar) *at])
    return NULL;
  self->line += lines;
  *to = out;
  return at;
}

/* Copies the cell at @at to *@to, and moves that on. Returns what follows the cell. */
static const char *
copy_cell (HwRows *self, const char *at, char **to, const char **cell)
{
  char *start = *to, *out = start;

  at = skip_blanks (self, at);

  const char *after =
      *at == '"' && self->delimiter != HW_UNIT_SEPARATOR ? copy_quoted (self, at, &out) : NULL;

  if (after == NULL)
    {
      after = at;
#pragma GCC unroll 8
      while (!self->ends_cell[(guchar) *after])
        after++;
      memcpy (out, at, (gsize) (after - at));
      out += after - at;
    }
  while (out > start && g_ascii_isspace (out[-1]))
    out--;
  while (start < out && g_ascii_isspace (*start))
    start++;
  *out = '\0';
  *to = out + 1;
  *cell = start;
  return after;
}

gboolean
hw_rows_next (HwRows *self, HwRow *row, GError **error)
{
  if (!look_ahead (self, error))
    return FALSE;
  if (hw_rows_offset (self) == 0 && self->end >= 3 && memcmp (self->buffer, "\xEF\xBB\xBF", 3) == 0)
    self->at = 3;
  if (self->at == self->end)
    return FALSE;

  const char *const first = self->buffer + self->at, *at = first;
  char *to = self->texts;

  *row = (HwRow){ self->line, 0, 0, self->cells };
  for (gboolean goes_on = TRUE; goes_on; at += goes_on)
    {
      const char *cell;

      at = copy_cell (self, at, &to, &cell);
      if (row->n_places < HW_MAX_CELLS)
        {
          self->cells[row->n_places++] = cell;
          row->n_cells = cell[0] != '\0' ? row->n_places : row->n_cells;
        }
      goes_on = *at == self->delimiter && *at != '\0';
    }
  if (at - first >= HW_MAX_LINE)
    return hw_refuse (error, _ ("line %.0f has 1 MB or more, which is the limit"),
                      (double) row->line);
  if (row->line > HW_MAX_LINES)
    return hw_refuse (error, _ ("it has over 100 million lines, which is the limit"));
  if (*at == '\0' && at < self->buffer + self->end)
    return refuse_binary (error);

  at += at[0] == '\r' && at[1] == '\n' ? 2 : *at != '\0';
  self->at = (gsize) (at - self->buffer);
  self->line++;
  return TRUE;
}

/* Adds those that begin after each of @length bytes. */
static inline void
count_lines (const guchar *text, gsize length, guint *n_lines, guint *n_filled)
{
  guint8 all = 0, filled = 0;

  for (gsize i = 0; i < length; i++)
    {
      all = (guint8) (all + (text[i] == '\n'));
      filled = (guint8) (filled + ((text[i] == '\n') & (text[i + 1] > '\r')));
    }
  *n_lines += all;
  *n_filled += filled;
}

gsize
hw_rows_skip (HwRows *self, gsize size)
{
  const guchar *text = (const guchar *) self->buffer + self->at;
  gsize length = MIN (size, self->end - self->at);
  guint n_lines = 0, n_filled = 0;

  while (length > 0 && text[length - 1] != '\n')
    length--;
  if (length == 0 || memchr (text, '"', length) != NULL)
    return 0;

  /* Blocks of a fixed length become vector instructions. */
  for (gsize i = 0; i + 1 < length; i += BLOCK)
    if (i + BLOCK < length)
      count_lines (text + i, BLOCK, &n_lines, &n_filled);
    else
      count_lines (text + i, length - 1 - i, &n_lines, &n_filled);
  self->line += n_lines + 1;
  self->at += length;
  return n_filled + (text[0] > '\r');
}

guint64
hw_rows_offset (const HwRows *self)
{
  return self->dropped + self->at;
}

char *
hw_rows_decode (const char *cell)
{
  g_autofree char *converted =
      g_utf8_validate (cell, -1, NULL)
          ? NULL
          : g_convert (cell, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
  g_autofree char *valid = g_utf8_make_valid (converted != NULL ? converted : cell, -1);
  g_autofree char *line = hw_text_line (valid);

  return hw_text_trim (line);
}
