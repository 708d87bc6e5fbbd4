#include "log/format/hw-workbook.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-clock.h"
#include "base/hw-error.h"
#include "base/hw-text.h"
#include "log/format/hw-datum.h"
#include "log/format/hw-zip-xml.h"

#define MOST_SHEETS 1000
#define MOST_FORMATS 100000
#define MOST_SHARED 2e8   /* bytes of text */
#define LONGEST_TEXT 1000 /* bytes; a transcript keeps less */
#define MOST_ROWS 1048576 /* as in Excel */

#define DAYS_TO_1904 1462 /* from the usual day 0 */

/* In days; a greater number is a date, even if only its clock is shown. */
#define LONGEST_LENGTH 10000

typedef enum
{
  SHOWS_NUMBER,
  SHOWS_DATE,
  SHOWS_CLOCK,
} Shows;

typedef struct
{
  GPtrArray *names, *ids; /* of the sheets */
  int first_shown;
  double day_zero; /* in seconds; see hw-clock.h */
  const char *wanted_id;
  char *sheet_path;

  GHashTable *own_formats; /* Shows by their id */
  GByteArray *styles;      /* Shows for each */
  gboolean in_cell_styles;

  GStringChunk *texts;
  GPtrArray *shared;
  double shared_size;

  /* The cell or the shared text that is being read. */
  GString *value;
  gboolean in_value, in_phonetics;
  char type;
  Shows shows;
  int column;
  guint64 row;
  HwTranscript *transcript;
} Book;

static void
book_clear (Book *self)
{
  g_ptr_array_unref (self->names);
  g_ptr_array_unref (self->ids);
  g_free (self->sheet_path);
  g_hash_table_unref (self->own_formats);
  g_byte_array_unref (self->styles);
  g_string_chunk_free (self->texts);
  g_ptr_array_unref (self->shared);
  g_string_free (self->value, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Book, book_clear)

static guint
read_index (const char *text)
{
  return (guint) MIN (g_ascii_strtoull (text, NULL, 10), G_MAXINT);
}

static void
start_in_workbook (gpointer data, const char *element, const char **names, const char **values)
{
  Book *self = data;
  const char *date1904 = hw_xml_attribute (names, values, "date1904");

  if (g_str_equal (element, "workbookPr") && (date1904[0] == '1' || date1904[0] == 't'))
    self->day_zero = HW_SPREADSHEET_ZERO + DAYS_TO_1904 * HW_DAY;
  if (!g_str_equal (element, "sheet") || self->names->len == MOST_SHEETS)
    return;

  g_autofree char *name = hw_rows_decode (hw_xml_attribute (names, values, "name"));

  if (self->first_shown < 0 && strstr (hw_xml_attribute (names, values, "state"), "idden") == NULL)
    self->first_shown = (int) self->names->len;
  g_ptr_array_add (self->names, hw_text_shorten (name, 100));
  g_ptr_array_add (self->ids, g_strndup (hw_xml_attribute (names, values, "id"), 100));
}

static void
start_in_relations (gpointer data, const char *element, const char **names, const char **values)
{
  Book *self = data;
  const char *target = hw_xml_attribute (names, values, "Target");

  if (self->sheet_path == NULL && g_str_equal (element, "Relationship")
      && g_str_equal (hw_xml_attribute (names, values, "Id"), self->wanted_id))
    self->sheet_path = target[0] == '/' ? g_strdup (target + 1) : g_strconcat ("xl/", target, NULL);
}

/* Quoted and escaped characters, colours and locales say nothing; "[h]" does. */
static Shows
read_format_code (const char *code)
{
  Shows shows = SHOWS_NUMBER;

  for (const char *at = code; *at != '\0' && *at != ';'; at++)
    {
      const char letter = g_ascii_tolower (*at);
      const char *end =
          letter == '"' || (letter == '[' && strspn (at + 1, "hmsHMS") != strcspn (at + 1, "]"))
              ? strchr (at + 1, letter == '"' ? '"' : ']')
              : NULL;

      if (end != NULL)
        at = end;
      else if (letter == '[' && strchr (at, ']') == NULL)
        break;
      else if (strchr ("\\_*", letter) != NULL)
        at += at[1] != '\0';
      else if (letter == 'y' || letter == 'd')
        return SHOWS_DATE;
      else if (letter == 'h' || letter == 'm' || letter == 's')
        shows = SHOWS_CLOCK;
    }
  return shows;
}

/* The formats that have no code in the file: ECMA-376, part 1, §18.8.30. */
static Shows
find_format (const Book *self, guint id)
{
  gpointer own;

  if (g_hash_table_lookup_extended (self->own_formats, GUINT_TO_POINTER (id), NULL, &own))
    return (Shows) GPOINTER_TO_INT (own);
  if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47))
    return SHOWS_CLOCK;
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? SHOWS_DATE
                                                                                    : SHOWS_NUMBER;
}

static void
start_in_styles (gpointer data, const char *element, const char **names, const char **values)
{
  Book *self = data;
  const guint id = read_index (hw_xml_attribute (names, values, "numFmtId"));

  if (g_str_equal (element, "numFmt") && g_hash_table_size (self->own_formats) < MOST_FORMATS)
    g_hash_table_insert (
        self->own_formats, GUINT_TO_POINTER (id),
        GINT_TO_POINTER (read_format_code (hw_xml_attribute (names, values, "formatCode"))));
  else if (g_str_has_suffix (element, "Xfs"))
    self->in_cell_styles = g_str_equal (element, "cellXfs");
  else if (g_str_equal (element, "xf") && self->in_cell_styles && self->styles->len < MOST_FORMATS)
    g_byte_array_append (self->styles, &(guint8){ (guint8) find_format (self, id) }, 1);
}

/* A text may come in runs, and have a guide to its pronunciation. */
static void
follow_text (Book *self, const char *element, gboolean is_start)
{
  if (g_str_equal (element, "rPh"))
    self->in_phonetics = is_start;
  self->in_value =
      is_start && !self->in_phonetics && (g_str_equal (element, "t") || g_str_equal (element, "v"));
}

static void
on_text (gpointer data, const char *text, gsize length)
{
  const Book *self = data;

  if (self->in_value)
    g_string_append_len (self->value, text, (gssize) MIN (length, LONGEST_TEXT - self->value->len));
}

static void
start_in_shared (gpointer self, const char *element, const char **names, const char **values)
{
  follow_text (self, element, TRUE);
}

static gboolean
end_in_shared (gpointer data, const char *element, GError **error)
{
  Book *self = data;

  follow_text (self, element, FALSE);
  if (!g_str_equal (element, "si"))
    return TRUE;
  g_ptr_array_add (self->shared, g_string_chunk_insert (self->texts, self->value->str));
  self->shared_size += (double) (self->value->len + sizeof (gpointer));
  g_string_truncate (self->value, 0);
  return self->shared_size <= MOST_SHARED
         || hw_refuse (error, _ ("its texts take over 200 MB, which is the limit"));
}

/* From the letters of a reference such as "AB12"; −1 if it has none. */
static int
read_column (const char *reference)
{
  int column = 0;

  for (; g_ascii_isupper (*reference) && column <= HW_MAX_CELLS; reference++)
    column = 26 * column + *reference - 'A' + 1;
  return column - 1;
}

/* A row or a cell without a reference follows the one before. */
static void
start_in_sheet (gpointer data, const char *element, const char **names, const char **values)
{
  Book *self = data;
  const char *reference = hw_xml_attribute (names, values, "r");

  follow_text (self, element, TRUE);
  if (g_str_equal (element, "row"))
    {
      self->row = MAX (self->row + 1, read_index (reference));
      self->column = -1;
    }
  else if (g_str_equal (element, "c"))
    {
      const char *type = hw_xml_attribute (names, values, "t");
      const guint style = read_index (hw_xml_attribute (names, values, "s"));

      self->column =
          reference[0] != '\0' ? read_column (reference) : MIN (self->column + 1, HW_MAX_CELLS);
      self->type = (char) (type[0] == '\0' ? 'n' : type[1] == '\0' ? type[0] : 0);
      self->shows = style < self->styles->len ? self->styles->data[style] : SHOWS_NUMBER;
      g_string_truncate (self->value, 0);
    }
}

/* To the millisecond, as a spreadsheet keeps it. */
static void
write_time (const Book *self)
{
  const double days = g_ascii_strtod (self->value->str, NULL);

  if (!(days >= 0 && days < 2e6))
    return;

  const gboolean has_date = days >= LONGEST_LENGTH || (self->shows == SHOWS_DATE && days >= 366);
  const gint64 whole = has_date ? (gint64) days : 0,
               ms = llround ((days - (double) whole) * HW_DAY * 1000);
  const GDate date = hw_clock_date (self->day_zero + HW_DAY * (double) whole);

  g_string_truncate (self->value, 0);
  if (has_date)
    g_string_printf (self->value, "%d-%02d-%02d%s", g_date_get_year (&date),
                     g_date_get_month (&date), g_date_get_day (&date), ms > 0 ? " " : "");
  if (!has_date || ms > 0)
    g_string_append_printf (self->value, "%d:%02d:%02d", (int) (ms / 3600000),
                            (int) (ms / 60000 % 60), (int) (ms / 1000 % 60));
  if (ms % 1000 > 0)
    g_string_append_printf (self->value, ".%03d", (int) (ms % 1000));
}

static gboolean
end_in_sheet (gpointer data, const char *element, GError **error)
{
  Book *self = data;

  follow_text (self, element, FALSE);
  if (g_str_equal (element, "row"))
    return self->row <= MOST_ROWS
               ? hw_transcript_end_row (self->transcript, self->row, error)
               : hw_refuse (error, _ ("the sheet has more rows than a workbook can"));
  if (!g_str_equal (element, "c") || self->value->len == 0)
    return TRUE;

  const guint index = read_index (self->value->str);

  if (self->type == 'n' && self->shows != SHOWS_NUMBER)
    write_time (self);
  hw_transcript_set (self->transcript, self->column,
                     self->type == 's'
                         ? (index < self->shared->len ? self->shared->pdata[index] : "")
                     : self->type == 'b' ? (index > 0 ? "true" : "false")
                                         : self->value->str,
                     -1);
  return TRUE;
}

static int
choose_sheet (const Book *self, const char *sheet, GError **error)
{
  guint64 number;
  guint place;

  if (sheet[0] == '\0')
    return MAX (0, self->first_shown);
  if (g_ptr_array_find_with_equal_func (self->names, sheet, g_str_equal, &place))
    return (int) place;
  if (g_ascii_string_to_unsigned (sheet, 10, 1, self->names->len, &number, NULL))
    return (int) number - 1;

  const int found = hw_name_find (sheet, (const char *const *) self->names->pdata, error);

  if (found < 0)
    g_prefix_error (error, "--sheet: ");
  return found;
}

gboolean
hw_workbook_transcribe (FILE *zip, const char *sheet, HwTranscript *transcript, GStrv *sheets,
                        int *chosen, HwJob *job, GError **error)
{
  g_auto (Book) self = { g_ptr_array_new_null_terminated (0, g_free, TRUE),
                         g_ptr_array_new_with_free_func (g_free),
                         -1,
                         HW_SPREADSHEET_ZERO,
                         .own_formats = g_hash_table_new (NULL, NULL),
                         g_byte_array_new (),
                         .texts = g_string_chunk_new (65536),
                         g_ptr_array_new (),
                         .value = g_string_new (NULL),
                         .transcript = transcript };

  if (!hw_zip_xml_parse (zip, "xl/workbook.xml", &(HwXmlParser){ start_in_workbook }, &self, job,
                         error))
    return FALSE;
  if (self.names->len == 0)
    return hw_refuse (error, _ ("this is a zip archive, but no .xlsx workbook; unpack it, or save "
                                "the sheet as .xlsx or CSV"));

  *sheets = g_strdupv ((GStrv) self.names->pdata);
  if ((*chosen = choose_sheet (&self, sheet, error)) < 0)
    return FALSE;
  self.wanted_id = self.ids->pdata[*chosen];
  return hw_zip_xml_parse (zip, "xl/_rels/workbook.xml.rels", &(HwXmlParser){ start_in_relations },
                           &self, job, error)
         && hw_zip_xml_parse (zip, "xl/styles.xml", &(HwXmlParser){ start_in_styles }, &self, job,
                              error)
         && hw_zip_xml_parse (zip, "xl/sharedStrings.xml",
                              &(HwXmlParser){ start_in_shared, end_in_shared, on_text }, &self, job,
                              error)
         && hw_zip_xml_parse (zip, self.sheet_path != NULL ? self.sheet_path : "",
                              &(HwXmlParser){ start_in_sheet, end_in_sheet, on_text }, &self, job,
                              error);
}
