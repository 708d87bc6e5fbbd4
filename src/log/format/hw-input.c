#include "log/format/hw-input.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/hw-error.h"
#include "base/hw-file.h"

#define MOST_BYTES 8e9

/* Logs shrink to a tenth or a fiftieth. One repeated byte shrinks to a thousandth. */
#define MOST_GROWTH 400
#define ALWAYS_ALLOWED 1e8 /* bytes */

#define CHUNK 65536
#define GZIP_MAGIC "\x1F\x8B"

struct HwInput
{
  FILE *stream;  /* NULL if there are no bytes; for a pipe, what has come through it so far */
  FILE *pipe;    /* until it has ended; nullable */
  GBytes *bytes; /* behind the stream; nullable */
  double size, position; /* in the stream */

  char stored[CHUNK]; /* from @at to @end, it is yet to be used */
  gsize at, end;
  GConverter *gzip;      /* nullable */
  gboolean is_in_member; /* a gzip file may be several in a row */
  double unpacked;
};

gboolean
hw_temporary_file_refuse (GError **error)
{
  return hw_refuse (error, _ ("a temporary file cannot be written: %s"), g_strerror (errno));
}

FILE *
hw_temporary_file_new (GError **error)
{
  g_autofree char *path = g_build_filename (g_get_tmp_dir (), "highwater-XXXXXX", NULL);
  const int descriptor = g_mkstemp (path);
  FILE *stream = descriptor >= 0 && g_unlink (path) == 0 ? fdopen (descriptor, "w+") : NULL;

  if (stream == NULL)
    hw_temporary_file_refuse (error);
  return stream;
}

gboolean
hw_input_check_size (double stored, double unpacked, GError **error)
{
  if (unpacked > MOST_BYTES)
    return hw_refuse (error, _ ("it holds over 8 GB, which is the limit"));
  return unpacked <= MAX (ALWAYS_ALLOWED, MOST_GROWTH * stored)
         || hw_refuse (error,
                       _ ("it unpacks to over 100 MB and %d times its size, which is the limit"),
                       MOST_GROWTH);
}

HwInput *
hw_input_new_for_stream (FILE *stream)
{
  HwInput *self = g_new0 (HwInput, 1);

  self->stream = stream;
  self->size = stream != NULL && fseeko (stream, 0, SEEK_END) == 0 ? (double) ftello (stream) : 0;
  hw_input_rewind (self);
  return self;
}

HwInput *
hw_input_new_for_bytes (GBytes *bytes)
{
  gsize size;
  gconstpointer data = g_bytes_get_data (bytes, &size);
  HwInput *self = hw_input_new_for_stream (size > 0 ? fmemopen ((gpointer) data, size, "r") : NULL);

  self->bytes = g_bytes_ref (bytes);
  return self;
}

static void
close_stream (FILE *stream)
{
  if (stream != stdin)
    (void) fclose (stream);
}

HwInput *
hw_input_open (const char *location, GError **error)
{
  g_autoptr (GBytes) bytes =
      hw_file_is_resource (location)
          ? g_resources_lookup_data (location + strlen (HW_RESOURCE_SCHEME), 0, NULL)
          : NULL;

  if (bytes != NULL)
    return hw_input_new_for_bytes (bytes);

  g_autofree char *path = hw_file_path_for_argument (location);
  FILE *stream = hw_file_open (path, error);
  struct stat status;

  if (stream == NULL)
    return NULL;
  if (fstat (fileno (stream), &status) == 0 && S_ISREG (status.st_mode))
    return hw_input_new_for_stream (stream);

  g_autoptr (HwInput) self = hw_input_new_for_stream (hw_temporary_file_new (error));

  self->pipe = stream;
  return self->stream != NULL ? g_steal_pointer (&self) : NULL;
}

void
hw_input_free (HwInput *self)
{
  g_clear_pointer (&self->stream, close_stream);
  g_clear_pointer (&self->pipe, close_stream);
  g_clear_pointer (&self->bytes, g_bytes_unref);
  g_clear_object (&self->gzip);
  g_free (self);
}

void
hw_input_rewind (HwInput *self)
{
  self->position = self->unpacked = 0;
  self->at = self->end = 0;
  g_clear_object (&self->gzip);
  if (self->stream != NULL)
    (void) fseeko (self->stream, 0, SEEK_SET);
}

/* Adds a chunk of the pipe to the stream, which stays where it was. */
static gboolean
draw_from_pipe (HwInput *self, GError **error)
{
  const gsize count = fread (self->stored, 1, CHUNK, self->pipe);

  if (ferror (self->pipe))
    return hw_refuse (error, "%s", g_strerror (errno));
  if (count < CHUNK)
    g_clear_pointer (&self->pipe, close_stream);
  self->size += (double) count;
  if (fseeko (self->stream, 0, SEEK_END) != 0
      || fwrite (self->stored, 1, count, self->stream) < count
      || fseeko (self->stream, (off_t) self->position, SEEK_SET) != 0)
    return hw_temporary_file_refuse (error);
  return hw_input_check_size (self->size, self->size, error);
}

/* Afterwards nothing is stored only if the file has ended. */
static gboolean
refill (HwInput *self, GError **error)
{
  if (self->at < self->end || self->stream == NULL)
    return TRUE;
  if (self->pipe != NULL && self->position == self->size && !draw_from_pipe (self, error))
    return FALSE;

  self->at = 0;
  self->end = fread (self->stored, 1, CHUNK, self->stream);
  if (self->position == 0 && self->end >= 2 && memcmp (self->stored, GZIP_MAGIC, 2) == 0)
    self->gzip = G_CONVERTER (g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP));
  self->position += (double) self->end;
  return !ferror (self->stream) || hw_refuse (error, "%s", g_strerror (errno));
}

/* Adds to @count the bytes that it has put into @buffer. */
static gboolean
unpack (HwInput *self, char *buffer, gsize size, gsize *count, GError **error)
{
  gsize used = 0, written = 0;
  const GConverterResult result =
      g_converter_convert (self->gzip, self->stored + self->at, self->end - self->at, buffer, size,
                           G_CONVERTER_NO_FLAGS, &used, &written, NULL);

  if (result == G_CONVERTER_ERROR)
    return hw_refuse (error, "%s",
                      self->end == 0 ? _ ("the gzip file is cut short")
                                     : _ ("the gzip file is damaged"));
  self->at += used;
  *count += written;
  self->unpacked += (double) written;
  self->is_in_member = result != G_CONVERTER_FINISHED;
  if (!self->is_in_member)
    g_converter_reset (self->gzip);
  return hw_input_check_size (self->position, self->unpacked, error);
}

gssize
hw_input_read (HwInput *self, char *buffer, gsize size, GError **error)
{
  gsize count = 0;

  while (count < size)
    {
      if (!refill (self, error))
        return -1;
      if (self->end == 0 && (self->gzip == NULL || !self->is_in_member))
        break;
      if (self->gzip != NULL)
        {
          if (!unpack (self, buffer + count, size - count, &count, error))
            return -1;
          continue;
        }

      const gsize length = MIN (size - count, self->end - self->at);

      memcpy (buffer + count, self->stored + self->at, length);
      self->at += length;
      count += length;
    }
  return (gssize) count;
}

double
hw_input_progress (const HwInput *self)
{
  return self->size > 0 && self->pipe == NULL ? MIN (1, self->position / self->size) : 0;
}

FILE *
hw_input_stream (HwInput *self, GError **error)
{
  hw_input_rewind (self);
  while (self->pipe != NULL)
    if (!draw_from_pipe (self, error))
      return NULL;
  return self->stream;
}
