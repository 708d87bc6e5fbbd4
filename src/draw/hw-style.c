#include "draw/hw-style.h"

#include <math.h>

/* The categories start with the palette of Okabe and Ito, which colour-blind viewers can tell
 * apart. Darker and lighter ones alternate, so that neighbours differ in greyscale too.
 * Each ink is given for a light and for a dark ground. */
static const guint32 colours[HW_N_INKS][2] = {
  { 0x1c1c22, 0xffffff }, { 0xffffff, 0x242424 }, { 0x5b3fb5, 0xb7a4ff },

  { 0x0072b2, 0x56b4e9 }, { 0xe08a00, 0xf0a92e }, { 0x007554, 0x1a9c78 }, { 0xdb8fb9, 0xf0b5d6 },
  { 0xad3a00, 0xe0622a }, { 0x5cb6e8, 0xb9c2ff }, { 0x666200, 0x9c9426 }, { 0xa6a6b0, 0xd4d4dc },
  { 0x7b2d8e, 0xcf8fe0 }, { 0x8fb032, 0xc2e070 }, { 0x1f2f6b, 0x8090e0 }, { 0xf0745a, 0xffa894 },

  { 0x00613f, 0xa5f0d2 }, { 0xc2306b, 0xff86b3 }, { 0x7d5a2b, 0xd9b27c }, { 0x4a4a55, 0xc9c9d4 },
  { 0x7a8a00, 0xc6d84a }, { 0x0b8fa8, 0x66dcf0 },
};

guint32
hw_style_colour (const HwStyle *style, HwInk ink)
{
  return (style->inks != NULL && style->inks->is_set[ink] ? style->inks->colours
                                                          : colours)[ink][style->dark ? 1 : 0];
}

guint32
hw_style_heat (double position)
{
  /* Samples of viridis, by van der Walt and Smith. */
  static const guint32 stops[] = { 0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c,
                                   0x28ae80, 0x5ec962, 0xaddc30, 0xfde725 };
  const int n_spans = G_N_ELEMENTS (stops) - 1;
  const double place = CLAMP (position, 0, 1) * n_spans;
  const int span = MIN ((int) place, n_spans - 1);
  guint32 colour = 0;

  for (int shift = 0; shift <= 16; shift += 8)
    {
      const double from = stops[span] >> shift & 0xff, to = stops[span + 1] >> shift & 0xff;

      colour |= (guint32) lround (from + (to - from) * (place - span)) << shift;
    }
  return colour;
}
