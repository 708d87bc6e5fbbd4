#include "log/format/hw-zip-xml.h"

#include <archive.h>
#include <archive_entry.h>
#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "log/format/hw-rows.h"

#define CHUNK 65536
#define DEEPEST 64

typedef struct archive Archive;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Archive, archive_read_free)

typedef struct
{
  FILE *zip;
  char stored[CHUNK];

  const HwXmlParser *parser;
  gpointer data;
  int depth;
  gssize pending; /* bytes since the last tag, which GMarkup keeps */
} Reader;

static const char *
without_prefix (const char *name)
{
  const char *colon = strchr (name, ':');

  return colon != NULL ? colon + 1 : name;
}

const char *
hw_xml_attribute (const char **names, const char **values, const char *name)
{
  for (; *names != NULL; names++, values++)
    if (g_str_equal (without_prefix (*names), name))
      return *values;
  return "";
}

static void
on_start (GMarkupParseContext *context, const char *element, const char **names,
          const char **values, gpointer data, GError **error)
{
  Reader *self = data;

  self->pending = 0;
  if (++self->depth > DEEPEST)
    hw_refuse (error, _ ("it is nested over %d levels deep, which is the limit"), DEEPEST);
  else if (self->parser->start != NULL)
    self->parser->start (self->data, without_prefix (element), names, values);
}

static void
on_end (GMarkupParseContext *context, const char *element, gpointer data, GError **error)
{
  Reader *self = data;

  self->depth--;
  if (self->parser->end != NULL)
    self->parser->end (self->data, without_prefix (element), error);
}

static void
on_text (GMarkupParseContext *context, const char *text, gsize length, gpointer data,
         GError **error)
{
  const Reader *self = data;

  if (self->parser->text != NULL)
    self->parser->text (self->data, text, length);
}

static la_ssize_t
read_stored (Archive *archive, gpointer data, gconstpointer *buffer)
{
  Reader *self = data;

  *buffer = self->stored;
  return (la_ssize_t) fread (self->stored, 1, CHUNK, self->zip);
}

static la_int64_t
seek_stored (Archive *archive, gpointer data, la_int64_t offset, int whence)
{
  const Reader *self = data;

  return fseeko (self->zip, offset, whence) == 0 ? ftello (self->zip) : ARCHIVE_FATAL;
}

static gboolean
refuse_damage (GError **error)
{
  return hw_refuse (error, _ ("the workbook is damaged or cut short"));
}

static gboolean
parse_member (Reader *self, Archive *archive, double size, HwJob *job, GError **error)
{
  static const GMarkupParser events = { on_start, on_end, on_text };
  g_autoptr (GMarkupParseContext) context =
      g_markup_parse_context_new (&events, G_MARKUP_TREAT_CDATA_AS_TEXT, self, NULL);
  g_autofree char *chunk = g_malloc (CHUNK);
  g_autoptr (GError) failure = NULL;
  const double before = (double) archive_filter_bytes (archive, -1);
  double unpacked = 0;
  la_ssize_t count = 0;

  while (failure == NULL && (count = archive_read_data (archive, chunk, CHUNK)) > 0)
    {
      const gssize mark =
          unpacked == 0 && count >= 3 && memcmp (chunk, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;

      unpacked += (double) count;
      self->pending += count;
      if (self->pending > HW_MAX_LINE)
        return hw_refuse (error, _ ("a cell has 1 MB or more, which is the limit"));
      if (!hw_input_check_size ((double) archive_filter_bytes (archive, -1) - before, unpacked,
                                error)
          || !hw_job_report (job, unpacked / MAX (size, unpacked), error))
        return FALSE;
      g_markup_parse_context_parse (context, chunk + mark, count - mark, &failure);
    }
  if (failure != NULL && failure->domain != G_MARKUP_ERROR)
    return hw_error_pass (&failure, error);
  return (failure == NULL && count == 0 && g_markup_parse_context_end_parse (context, NULL))
         || refuse_damage (error);
}

gboolean
hw_zip_xml_parse (FILE *zip, const char *member, const HwXmlParser *parser, gpointer data,
                  HwJob *job, GError **error)
{
  g_autofree Reader *self = g_new0 (Reader, 1);
  g_autoptr (Archive) archive = archive_read_new ();
  struct archive_entry *entry;
  int status;

  self->zip = zip;
  self->parser = parser;
  self->data = data;
  archive_read_support_format_zip_seekable (archive);
  archive_read_set_seek_callback (archive, seek_stored);
  if (fseeko (zip, 0, SEEK_SET) != 0
      || archive_read_open (archive, self, NULL, read_stored, NULL) != ARCHIVE_OK)
    return refuse_damage (error);
  while ((status = archive_read_next_header (archive, &entry)) == ARCHIVE_OK
         || status == ARCHIVE_WARN)
    if (archive_entry_pathname (entry) != NULL
        && g_ascii_strcasecmp (archive_entry_pathname (entry), member) == 0)
      return parse_member (self, archive, (double) archive_entry_size (entry), job, error);
  return status == ARCHIVE_EOF || refuse_damage (error);
}
