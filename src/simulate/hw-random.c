#include "simulate/hw-random.h"

#define MOST_FACTORS 6

GRand *
hw_stream_new (HwStream stream, guint32 seed)
{
  return stream == HW_STREAM_ARRIVALS
             ? g_rand_new_with_seed (seed)
             : g_rand_new_with_seed_array ((const guint32[]){ seed, stream }, 2);
}

GRand *
hw_stream_reseed (GRand *random, HwStream stream, guint32 seed)
{
  /* One word is much quicker to seed with than an array. The first three streams keep the seeds of
   * released versions. */
  g_rand_set_seed (random, stream <= HW_STREAM_STARTUPS ? 3 * seed + stream : ~(2 * seed + stream));
  return random;
}

/* By the method of Box and Muller. */
static double
normal (GRand *random)
{
  const double radius = sqrt (2 * hw_random_exponential (random));

  return radius * cos (2 * G_PI * g_rand_double (random));
}

/* The sum of @count exponentials; for many, by the method of Marsaglia and Tsang (2000). */
static double
erlang (GRand *random, int count)
{
  const double d = count - 1.0 / 3;
  double product = 1;

  while (count > MOST_FACTORS)
    {
      const double x = normal (random), root = 1 + x / sqrt (9 * d), v = root * root * root;

      if (v > 0 && -hw_random_exponential (random) < x * x / 2 + d * (1 - v + log (v)))
        return d * v;
    }
  for (int i = 0; i < count; i++)
    product *= 1 - g_rand_double (random);
  return -log (product);
}

double
hw_random_time (GRand *random, const HwPhases *phases)
{
  const int first = phases->second > 0 && g_rand_double (random) < phases->second;

  if (phases->kind == HW_PHASES_NONE)
    return 1;
  return erlang (random, phases->kind == HW_PHASES_SERIES ? phases->count - first : 1)
         / hw_phases_rate (phases, first);
}
