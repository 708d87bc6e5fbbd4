/* The formats of logs, their damage, and their limits. */

#include <archive.h>
#include <archive_entry.h>
#include <math.h>

#include "log-support.h"

#define ROOM 4000000 /* bytes for a packed file */

/* Each has customers at 0, 3 and 10 s, who take 0.5, 1.5 and 4 s. */
static void
assert_three (const char *data, gssize size, const char *options, gsize n_skipped)
{
  static const HwLogged expected[] = { { 0, 0.5 }, { 3, 1.5 }, { 10, 4 } };
  g_autoptr (GError) error = NULL;
  g_autoptr (HwLog) log = read_bytes (data, size, options, &error);

  g_assert_no_error (error);
  g_assert_cmpuint (log->n_skipped, ==, n_skipped);
  g_assert_cmpuint (log->record.count, ==, 3);
  for (int i = 0; i < 3; i++)
    {
      assert_exact (log->record.customers[i].arrival, expected[i].arrival);
      assert_exact (log->record.customers[i].service, expected[i].service);
    }
}

/* In a @form, {c} is the second of the minute, and {s}, {m} and {u} the service in s, ms and µs. */
static char *
write_three (const char *heading, const char *form)
{
  static const char *const keys[] = { "{c}", "{s}", "{m}", "{u}" };
  static const char *const values[][4] = { { "00", "0.500", "500", "500000" },
                                           { "03", "1.500", "1500", "1500000" },
                                           { "10", "4.000", "4000", "4000000" } };
  GString *text = g_string_new (heading);

  for (int row = 0; row < 3; row++)
    {
      g_string_append (text, form);
      for (int k = 0; k < 4; k++)
        g_string_replace (text, keys[k], values[row][k], 0);
    }
  return g_string_free (text, FALSE);
}

static void
test_text (void)
{
  static const struct
  {
    const char *heading, *form, *options;
    gsize n_skipped;
  } cases[] = {
    { "", "{\"ts\":17737380{c},\"duration\":{s}}\n", "" },
    { "starting up\n",
      "{\"at\":{\"time\":\"2026-03-17T09:00:{c}Z\"},\"tags\":[1,{\"a\":2}],\"r\":{\"x\":null,"
      "\"took_ms\":{m}},\"m\":\"}\\\" {\"}\r\n\n",
      "", 1 },
    { "", "{\"a\":{\"b\":17737380{c}000},\"c\":\"{s}\"}\n", "arrival=a.b\nservice=c" },
    { "{\"type\":\"Metric\",\"data\":{\"name\":\"http_req_duration\",\"type\":\"trend\"},"
      "\"metric\":\"http_req_duration\"}\n",
      "{\"metric\":\"http_reqs\",\"type\":\"Point\",\"data\":{\"time\":\"2026-03-17T09:00:{c}.25+"
      "01:00\",\"value\":1,\"tags\":{\"name\":\"a\"}}}\n"
      "{\"metric\":\"http_req_duration\",\"type\":\"Point\",\"data\":{\"time\":\"2026-03-17T09:00:{"
      "c}.25+01:00\",\"value\":{m},\"tags\":{\"name\":\"a\"}}}\n",
      "" },
    { "metric_name,timestamp,metric_value\n",
      "http_req_duration,17737380{c},9\niteration_duration,17737380{c},{m}\n",
      "where=metric_name=iteration_duration" },
    { "", "host:a\ttime:[17/Mar/2026:09:00:{c} +0100]\treq:GET / HTTP/1.1\treqtime:{s}\n", "" },
    { "", "time=2026-03-17T09:00:{c}Z level=info msg=\"a b, c; 5\" duration={m}ms\n", "" },
    { "",
      "::1 - a b [17/Mar/2026:09:00:{c} +0100] \"GET /a,1;2|3 HTTP/1.1\" 200 - \"-\" \"A \\\"b\\\" "
      "(c; 5; d)\" {s}\n",
      "" },
    { "", "::1 - - [17/Mar/2026:09:00:{c} +0100] \"GET / HTTP/1.1\" 200 17 {u}\n", "log-unit=us" },
    { "junk\n",
      "a.example:80 ::1 - - [17/Mar/2026:09:00:{c} +0100] \"GET /\" 200 17 \"-\" \"A\" \"-\" "
      "rt={s} uct=\"0.001\"\n",
      "", 1 },
    { "#Software: Made up\n#Fields: date time cs-method sc-status time-taken\n",
      "2026-03-17 09:00:{c} GET 200 {m}\n", "" },
    { "#Fields: date time sc-bytes time-taken\n", "2026-03-17\t09:00:{c}\t17\t{s}\n", "" },
    { "# made up\n  arrival   service\n", "   {c}   {s}\n", "" },
    { "", "{c} {s}\n", "arrival=1" },
    { "arrival who service\n", "2026-03-17 09:00:{c} \"A. B\" {s}\n", "" },
    { "\"arrival\" \"service\"\n", "\"7{c}\" {c} {s}\n", "" },
    { "", "Mar 17 09:00:{c} host job[12]: done in {m}ms\n", "" },
    { "; Version: 2.2\n", "1 {c} -1 {s} 1 -1 -1 1 -1 -1 1 1 1 -1 1 -1 -1 -1\n", "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = write_three (cases[i].heading, cases[i].form);

      g_test_message ("%s", text);
      assert_three (text, -1, cases[i].options, cases[i].n_skipped);
    }
}

static void
test_named_refusals (void)
{
  static const char *const cases[][2] = {
    { "[{\"t\":1},{\"t\":2}]", "one JSON document" },
    { "{\n  \"t\": [\n1,\n2\n]\n}\n", "one JSON document" },
    { "{\"status\":\"success\",\"data\":[[1,2],[3,4]]}\n", "one JSON document" },
    { "<?xml version=\"1.0\"?>\n<testResults/>\n", "XML" },
    { "# HELP up Whether\nup 1\n", "Prometheus" },
    { "\xD0\xCF\x11\xE0\xA1", ".xls" },
    { "Type,Name,Request Count,Average Response Time,Requests/s\nGET,/,97,80.7,8.1\n",
      "Locust’s summary" },
    { "Label,# Samples,Average,Throughput\nTOTAL,255,235,4.2\n", "JMeter report" },
    { "::1 - - [17/Mar/2026:09:00:00 +0100] \"GET /\" 200 17 5300\n", "unit of “extra 1”" },
    { "::1 - - [17/Mar/2026:09:00:00 +0100] \"GET /\" 200 17 0.053 0.051\n",
      "“extra 1” or “extra 2”" },
    { "arrival time service time\n1 2\n3 4\n", "fewer cells than the heading" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_test_message ("%s", cases[i][1]);
      assert_refused (cases[i][0], -1, "", cases[i][1]);
    }
}

/* Adds a member that has @text, @times over. */
static void
append_gzip (GByteArray *file, const char *text, int times)
{
  g_autoptr (GZlibCompressor) gzip = g_zlib_compressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP, 6);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable (),
                            stream = g_converter_output_stream_new (memory, G_CONVERTER (gzip));

  for (int i = 0; i < times; i++)
    g_assert_true (g_output_stream_write_all (stream, text, strlen (text), NULL, NULL, NULL));
  g_assert_true (g_output_stream_close (stream, NULL, NULL));
  g_byte_array_append (
      file, g_memory_output_stream_get_data (G_MEMORY_OUTPUT_STREAM (memory)),
      (guint) g_memory_output_stream_get_data_size (G_MEMORY_OUTPUT_STREAM (memory)));
}

static void
test_gzip (void)
{
  g_autoptr (GByteArray) file = g_byte_array_new (), long_file = g_byte_array_new ();
  g_autofree char *json = write_three ("", "{\"ts\":17737380{c},\"duration\":{s}}\n");

  append_gzip (file, "arrival,service\n0,0.5\n3,1", 1);
  append_gzip (file, ".5\n10,4\n", 1);
  assert_three ((char *) file->data, file->len, "", 0);
  assert_refused ((char *) file->data, file->len - 9, "", "cut short");
  file->data[file->len - 6] ^= 1;
  assert_refused ((char *) file->data, file->len, "", "damaged");

  append_gzip (g_byte_array_set_size (file, 0), json, 1);
  assert_three ((char *) file->data, file->len, "", 0);

  /* Longer than the reader's buffer, so that it must begin anew. */
  append_gzip (long_file, "gap,note\n", 1);
  append_gzip (long_file, "2,a note that is long enough\n1,and another, a little longer still\n",
               100000);

  g_autoptr (HwLog) log = read_bytes ((char *) long_file->data, long_file->len, "", NULL);

  g_assert_cmpuint (log->record.count, ==, 200000);
}

/* @members are names and texts in turn, then NULL. */
static GBytes *
make_zip (const char *const *members)
{
  struct archive *archive = archive_write_new ();
  char *data = g_malloc (ROOM);
  size_t size;

  archive_write_set_format_zip (archive);
  archive_write_set_bytes_in_last_block (archive, 1);
  archive_write_open_memory (archive, data, ROOM, &size);
  for (; *members != NULL; members += 2)
    {
      struct archive_entry *entry = archive_entry_new ();

      archive_entry_set_pathname (entry, members[0]);
      archive_entry_set_filetype (entry, AE_IFREG);
      archive_write_header (archive, entry);
      archive_write_data (archive, members[1], strlen (members[1]));
      archive_entry_free (entry);
    }
  g_assert_cmpint (archive_write_free (archive), ==, ARCHIVE_OK);
  return g_bytes_new_take (data, size);
}

/* A hidden sheet, then "Calls" with @rows, then "Notes". The styles are general, date and time, a
 * length, a number with a word that has a d in it, and a clock. */
static GBytes *
make_workbook (const char *properties, const char *rows)
{
  static const char relations[] =
      "<Relationships><Relationship Id='n' Target='worksheets/a.xml'/><Relationship Id='c' "
      "Target='/xl/worksheets/b.xml'/></Relationships>";
  static const char styles[] =
      "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[h]:mm:ss.0'/><numFmt "
      "numFmtId='165' formatCode='[Red]0.0&quot; seconds&quot;'/></numFmts>"
      "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/><xf "
      "numFmtId='22'/><xf numFmtId='164'/><xf numFmtId='165'/><xf "
      "numFmtId='21'/></cellXfs></styleSheet>";
  g_autofree char *book =
      g_strconcat ("<x:workbook>", properties,
                   "<x:sheets><x:sheet name='Old' state='hidden' r:id='n'/><x:sheet name='Calls' "
                   "r:id='c'/><x:sheet name='Notes' r:id='n'/></x:sheets></x:workbook>",
                   NULL);
  g_autofree char *sheet =
      g_strconcat ("\xEF\xBB\xBF<?xml version='1.0'?><worksheet><sheetData><row r='2'><c r='B2' "
                   "t='s'><v>0</v></c><c t='inlineStr'><is><t>service</t></is></c></row>",
                   rows, "</sheetData></worksheet>", NULL);

  return make_zip ((const char *const[]){
      "xl/worksheets/b.xml", sheet, "xl/worksheets/a.xml",
      "<worksheet><sheetData><row><c t='str'><v>Hello</v></c></row></sheetData></worksheet>",
      "xl/workbook.xml", book, "xl/_rels/workbook.xml.rels", relations, "xl/sharedStrings.xml",
      "<sst><si><r><t>arr</t></r><r><t>ival</t></r><rPh><t>end</t></rPh></si></sst>",
      "xl/styles.xml", styles, NULL });
}

static char *
write_rows (double day, int arrival_style, int service_style)
{
  static const HwLogged customers[] = { { 0, 0.5 }, { 3, 1.5 }, { 10, 4 } };
  GString *rows = g_string_new (NULL);

  /* Across midnight. */
  for (int i = 0; i < 3; i++)
    g_string_append_printf (
        rows,
        "<row r='%d'><c r='B%d' s='%d'><v>%.17g</v></c><c s='%d'><f>A1</f><v>%.17g</v></c></row>",
        4 + i, 4 + i, arrival_style, day + (customers[i].arrival - 3) / 86400, service_style,
        customers[i].service / (service_style == 2 ? 86400 : 1));
  return g_string_free (rows, FALSE);
}

static void
assert_bytes_refused (GBytes *bytes, const char *options, const char *part)
{
  assert_refused (g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes), options, part);
}

static void
test_workbook (void)
{
  static const int styles[][2] = { { 1, 2 }, { 1, 3 }, { 4, 0 }, { 0, 2 } };

  for (gsize i = 0; i < G_N_ELEMENTS (styles); i++)
    {
      g_autofree char *rows = write_rows (46098, styles[i][0], styles[i][1]);
      g_autoptr (GBytes) book = make_workbook ("", rows);

      assert_three (g_bytes_get_data (book, NULL), (gssize) g_bytes_get_size (book),
                    (const char *[]){ "", "sheet=calls", "sheet=2", "" }[i], 0);
      assert_bytes_refused (book, "sheet=Notes", "the sheet “Notes” of 3");
      assert_bytes_refused (book, "sheet=Cals", "did you mean “Calls”");
      assert_refused (g_bytes_get_data (book, NULL), (gssize) g_bytes_get_size (book) / 2, "",
                      "damaged or cut short");
    }

  g_autofree char *rows = write_rows (46098 - 1462, 1, 2),
                  *more =
                      g_strconcat (rows, "<row r='9'><c r='B9' t='e'><v>#REF!</v></c></row>", NULL);
  g_autoptr (GBytes) mac = make_workbook ("<x:workbookPr date1904='1'/>", more),
                     other = make_zip ((const char *const[]){ "log.csv", "1\n2\n", NULL });
  g_autoptr (HwLog) log =
      read_bytes (g_bytes_get_data (mac, NULL), (gssize) g_bytes_get_size (mac), "", NULL);
  g_autofree char *start = hw_clock_format (log->calendar.start);

  g_assert_cmpstr (start, ==, "2026-03-16 23:59:57");
  g_assert_cmpuint (log->faults[0].line, ==, 9);
  assert_bytes_refused (other, "", "zip archive, but no .xlsx");
}

static void
test_limits (void)
{
  g_autofree char *opening = g_strnfill (100000, '['),
                  *long_text = g_strnfill (2 * HW_MAX_LINE, 'x'),
                  *blanks = g_strnfill (HW_MAX_LINE / 2, ' ');
  g_autofree char *nested = g_strconcat ("{\"t\":1}\n{\"t\":2}\n{\"t\":", opening, "}\n", NULL),
                  *line = g_strconcat ("1", blanks, "\n", NULL);
  g_autofree char *cell = g_strconcat ("<row><c><v>", long_text, "</v></c></row>", NULL);
  g_autoptr (GString) deep = g_string_new (NULL);
  g_autoptr (GByteArray) one = g_byte_array_new (), bomb = g_byte_array_new ();

  assert_refused (nested, -1, "", "line 3: it is nested over 64 levels");
  for (int i = 0; i < 100; i++)
    g_string_append (deep, "<a>");

  g_autoptr (GBytes) wide = make_workbook ("", cell), tall = make_workbook ("", deep->str),
                     far = make_workbook ("", "<row r='2000000000'/>");

  assert_bytes_refused (wide, "", "a cell has 1 MB");
  assert_bytes_refused (tall, "", "nested over 64");
  assert_bytes_refused (far, "", "more rows than a workbook");

  append_gzip (one, line, 8);
  for (int i = 0; i < 30; i++)
    g_byte_array_append (bomb, one->data, one->len);
  assert_refused ((char *) bomb->data, bomb->len, "", "400 times its size");
}

static void
test_names (void)
{
  g_assert_true (hw_log_is_named ("/var/access.log.1") && hw_log_is_named ("access_log")
                 && hw_log_is_named ("access_log-20260317") && hw_log_is_named ("Calls.XLSX"));
  g_assert_false (hw_log_is_named ("a.log.highwater") || hw_log_is_named ("catalog"));
}

/* The survey skips most rows of a long log, but still counts them, for the limits. */
static void
test_skipping (void)
{
  g_autoptr (GString) text = g_string_new ("first\n");
  HwRow row;

  for (int i = 0; i < 300; i++)
    g_string_append (text, i % 3 == 0 ? "\n" : "12,34\n");

  const gsize size = text->len - strlen ("first\n");

  g_string_append (text, "last\n");

  g_autoptr (GBytes) bytes = g_bytes_new (text->str, text->len);
  HwRows *rows = hw_rows_new (hw_input_new_for_bytes (bytes), NULL);

  g_assert_true (hw_rows_next (rows, &row, NULL));
  g_assert_cmpuint (hw_rows_skip (rows, size), ==, 200);
  g_assert_true (hw_rows_next (rows, &row, NULL));
  g_assert_cmpstr (row.cells[0], ==, "last");
  g_assert_cmpuint (row.line, ==, 302);
  hw_rows_free (rows);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/log-formats/text", test_text);
  g_test_add_func ("/log-formats/named-refusals", test_named_refusals);
  g_test_add_func ("/log-formats/gzip", test_gzip);
  g_test_add_func ("/log-formats/workbook", test_workbook);
  g_test_add_func ("/log-formats/limits", test_limits);
  g_test_add_func ("/log-formats/names", test_names);
  g_test_add_func ("/log-formats/skipping", test_skipping);
  return g_test_run ();
}
