/* What exported files hold, read back without Highwater's own code. */

#include "support.h"

#define EXPORT "highwater-cli export "

static void
assert_prints (const char *script, const char *expected)
{
  g_autofree char *output = run_script (script, 0, NULL);

  g_assert_cmpstr (g_strchomp (output), ==, expected);
}

/* The text of what an XPath finds in a.svg; the file's namespace is left out. */
static void
assert_svg_has (const char *xpath, const char *expected)
{
  g_autofree char *script = g_strdup_printf (
      "sed 's/ xmlns=\"[^\"]*\"//' a.svg | xmllint --xpath \"string(%s)\" -", xpath);

  assert_prints (script, expected);
}

static void
test_svg_text (void)
{
  g_free (run_script (EXPORT "--plot states --heading '<b>&' --legend - --legend 'Fast & <i>' "
                             "--width 85mm --font-size 8 --font serif -o a.svg",
                      0, NULL));
  assert_svg_has ("/svg/title", "<b>&");
  assert_svg_has ("contains(/svg/desc, 'The mean is 5.855')", "true");
  assert_svg_has ("concat(/svg/@width, ' ', /svg/@height)", "85mm 59.5mm");
  assert_svg_has ("round(100 * //g/@font-size div substring-before(substring-after(/svg/@viewBox, "
                  "'0 0 '), ' ') * 85 * 72 div 25.4)",
                  "800");
  assert_svg_has ("//g/@font-family", "serif");
  assert_svg_has ("//text[. = '0.06']/@text-anchor", "end");
  assert_svg_has ("count(//text[. = 'Fast & <i>' or . = 'Normal rate, x' or . = 'u = 10'])", "3");
  assert_svg_has ("//text[starts-with(., 'λ = 1')]/tspan[@dy > 0][1]", "n");
  assert_svg_has ("starts-with(//text[. = 'Probability']/@transform, 'rotate(-90 ')", "true");
  assert_svg_has ("count(//use)", "0");

  g_free (run_script (EXPORT "--plot states --heading '' --no-markers -o a.svg", 0, NULL));
  assert_svg_has ("//g/@font-family", "'Cantarell', Helvetica, Arial, sans-serif");
  assert_svg_has (
      "count(//text[. = 'Number in the system' or . = 'u = 10' or starts-with(., 'mean')])", "0");

  g_free (run_script (EXPORT "--plot cost-map --svg-text outlines -o a.svg", 0, NULL));
  assert_svg_has ("concat(count(//text), ' ', count(//use) > 50, ' ', count(//image))", "0 true 0");
}

static void
test_svg_ids (void)
{
  assert_prints (EXPORT "--svg-text outlines -o a.svg && " EXPORT
                        "--svg-text outlines -u 11 -o b.svg && "
                        "grep -oh ' id=\"[^\"]*' a.svg b.svg | sort | uniq -d",
                 "");

  /* And every reference still finds its id. */
  assert_prints ("grep -o ' id=\"[^\"]*' a.svg | cut -c 6- | sort -u >ids && grep -oE "
                 "'(url\\(|href=\")#[^\")]*' a.svg | "
                 "cut -d '#' -f 2 | sort -u >used && comm -13 ids used && test -s used",
                 "");
}

static void
test_png (void)
{
  /* Width and height, and pixels per metre along each. */
  static const char *const cases[][2] = {
    { "--plot states", "960 540 3780 3780" },
    { "--preset slide", "1920 1080 7559 7559" },
    { "--plot states --preset column", "1004 709 11811 11811" },
    { "--width 2in --height 144pt --dpi 600 --plot states --font-size 6", "1200 1200 23622 23622" },
    { "--width 10cm --height 600 --plot states", "1181 600 11811 11811" },
  };
  g_autofree char *path = scratch_path ("a.png");

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script =
          g_strconcat (EXPORT, cases[i][0],
                       " --transparent -o - --format png >a.png && echo $(od -An -tu4 --endian=big "
                       "-j16 -N8 a.png) $(od -An -tu4 --endian=big -j41 -N8 a.png)",
                       NULL);

      assert_prints (script, cases[i][1]);
    }

  /* Readers drop a chunk whose checksum is wrong. */
  assert_prints ("/usr/bin/python3 -c \"import zlib; d = open('a.png', 'rb').read(); "
                 "print(d[37:41], zlib.crc32(d[37:50]) == int.from_bytes(d[50:54], 'big'))\"",
                 "b'pHYs' True");

  cairo_surface_t *image = cairo_image_surface_create_from_png (path);

  g_assert_cmpint (cairo_image_surface_get_format (image), ==, CAIRO_FORMAT_ARGB32);
  g_assert_cmphex (pixel_at (image, 0, 0), ==, 0);
  cairo_surface_destroy (image);
}

static void
test_pdf (void)
{
  g_free (run_script (
      "export SOURCE_DATE_EPOCH=1000000000; " EXPORT
      "--plot cost-map --preset column -o a.pdf && sleep 1 && " EXPORT
      "--plot cost-map --preset column -o b.pdf && cmp a.pdf b.pdf && grep -aq '20010909014640' "
      "a.pdf && "
      "grep -aq 'MediaBox . 0 0 240.94[0-9]* 170.07' a.pdf && ! grep -aq '/Subtype /Image' a.pdf",
      0, NULL));
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "--width 1mm", "from 10 to 5080 mm" },
    { "--width 9999in", "to 200 in" },
    { "--width 12", "or a length such as 85mm" },
    { "--width 3ft", "must look like N[mm|cm|in|pt]" },
    { "--width 100in --height 100in", "30000 × 30000 pixels is too large" },
    { "--plot states --preset column --font-size 30", "the type at most 15.4 pt" },
    { "--dpi 0", "from 20 to 4800" },
    { "--x-range 5:5", "is empty" },
    { "--x-range :-2", "is empty" },
    { "--x-range 1:1.0000000001", "too narrow" },
    { "--x-range 5", "must look like A:B" },
    { "--plot states --y-range 2:3", "no such values" },
    { "--font Cantarel", "did you mean “Cantarell”?" },
    { "--font 'Quite Unheard Of Grotesque'", "is not installed" },
    { "--plot sojourn --legend a", "no legend" },
    { "--plot states --legend a --legend b --legend c", "Normal rate, x; High rate, y" },
    { "--format svg", "the file’s name says png" },
    { "-o -", "--format png|svg|pdf|csv is required" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat (EXPORT "-o no.png ", cases[i][0], NULL);
      g_autofree char *message = NULL;

      g_free (run_script (script, 2, &message));
      assert_contains (message, cases[i][1]);
    }
}

static void
test_view_is_exported (void)
{
  assert_prints ("printf '[Plot 2]\\nplot=sojourn\\nx-range=3:4' | " EXPORT
                 "- --plot sojourn --points 3 -o - --format csv | cut -d , -f 1 | sed -n '2p;4p'",
                 "3\n4");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pictures/svg-text", test_svg_text);
  g_test_add_func ("/pictures/svg-ids", test_svg_ids);
  g_test_add_func ("/pictures/png", test_png);
  g_test_add_func ("/pictures/pdf", test_pdf);
  g_test_add_func ("/pictures/refusals", test_refusals);
  g_test_add_func ("/pictures/view-is-exported", test_view_is_exported);
  return g_test_run ();
}
