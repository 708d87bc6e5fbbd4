#include "log/columns/hw-log-words.h"

#include "log/format/hw-datum.h"

/* Between spaces. One that ends in * may go on. */
static const struct
{
  HwLogWords meaning;
  const char *words;
} dictionary[] = {
  { HW_WORD_ARRIVAL, " arriv* initiat* origination ankunft* ankünfte " },
  { HW_WORD_STAMP, " timestamp* stamp ts epoch created opened submi* received entry entered "
                   "enqueued zeitstempel eingang erstellt " },
  { HW_WORD_TIME, " time times t clock when datetime zeit zeiten uhrzeit zeitpunkt " },
  { HW_WORD_DATE, " date day datum tag " },
  { HW_WORD_GAP, " gap gaps inter interarriv* iat between abstand* zwischen* " },
  { HW_WORD_START,
    " start started starts starting starttime begin* began anfang startzeit bedienbeginn " },
  { HW_WORD_END,
    " end ended ends endtime finish* exit stop stopped done depart* complet* closed resolved pay "
    "paid checkout out disconnect* hangup dropoff ende endzeit bedienende " },
  { HW_WORD_SERVICE,
    " service services servicet* servicez* serving serv servt* ser svc handle handlet* handling "
    "aht processing proc talk talkt* talking billsec spent worked work exec execution exect* "
    "executiont* bedienung* bedienzeit* bediendauer bearbeitung* gesprächs* " },
  { HW_WORD_RUN, " run running " },
  { HW_WORD_QUEUE, " queue q " },

  { HW_WORD_ANSWER, " answer answered connect connected " },
  { HW_WORD_GAVE_UP, " aban* abn* missed " },
  { HW_WORD_WRAP_UP, " wrap* after acw hold nachbe* " },
  { HW_WORD_HANDLING, " handle handlet* handling aht " },
  { HW_WORD_DURATION, " duration* elapsed runtime took taken dauer " },
  { HW_WORD_RESPONSE, " response* elapsed latency sojourn turnaround total taken rt apptime "
                      "reqtime antwort* verweil* " },
  { HW_WORD_WAIT, " wait* queue queued q idle warte* " },
  { HW_WORD_LABEL, " idle id uniqueid no nr num number index code count type name message status "
                   "bytes size tokens rate level " },
  { HW_WORD_REQUEST, " request req " },
  { HW_WORD_INTERVAL, " interval* period slot bucket hour minute zeitraum stunde " },
  { HW_WORD_COUNT,
    " count counts cnt n volume arrivals calls contacts chats requests hits visits visitors "
    "customers patients orders tickets jobs messages transactions invocations records offer "
    "offered anzahl anrufe anfragen ankünfte kunden besucher " },
  { HW_WORD_NUMBER, " num number no nr " },
  { HW_WORD_OFFERED, " offer offered received incoming inbound presented arrivals arrived "
                     "angeboten* eingegangen* eingehend* " },
  { HW_WORD_SERVED, " answered handled served angenommen* beantwortet* " },
  { HW_WORD_VALUE, " value y sum wert summe " },
  { HW_WORD_TOTAL, " total sum gesamt* summe " },
  { HW_WORD_RUNNING, " cumul* running kumul* " },
  { HW_WORD_MEAN, " mean average avg aht durchschnitt* mittlere* " },
  { HW_WORD_STATISTIC, " rate rps qps max maximum longest minimum median p percentile stddev " },
  { HW_WORD_NEUTRAL, " of per in at the local utc gmt iso unix call event log data http der pro " },
};

/* In small letters. A capital after a small letter begins a word. */
static GStrv
split (const char *heading)
{
  g_autoptr (GString) words = g_string_new (NULL);
  gunichar before = ' ';

  for (const char *at = heading; *at != '\0'; at = g_utf8_next_char (at))
    {
      const gunichar c = g_utf8_get_char (at);

      if (g_unichar_isalpha (c) && words->len > 0
          && (!g_unichar_isalpha (before) || (g_unichar_isupper (c) && g_unichar_islower (before))))
        g_string_append_c (words, ' ');
      if (g_unichar_isalpha (c))
        g_string_append_unichar (words, g_unichar_tolower (c));
      before = c;
    }
  return g_strsplit (words->str, " ", 50);
}

static gboolean
is_listed (const char *word, const char *list)
{
  for (const char *at = list + 1; *at != '\0'; at += strcspn (at, " ") + 1)
    {
      const gsize length = strcspn (at, " *");

      if (strncmp (word, at, length) == 0 && (at[length] == '*' || word[length] == '\0'))
        return TRUE;
    }
  return FALSE;
}

static HwLogWords
look_up (const char *word)
{
  HwLogWords meanings = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (dictionary); i++)
    meanings |= is_listed (word, dictionary[i].words) ? dictionary[i].meaning : 0;
  return meanings;
}

/* One that is not known may be two in one, as in TALKDURATION. */
static HwLogWords
look_up_compound (const char *word)
{
  static const char *const endings[] = { "time",    "duration", "count", "date", "stamp",
                                         "offered", "calls",    "zeit",  "dauer" };

  for (gsize i = 0; i < G_N_ELEMENTS (endings); i++)
    if (g_str_has_suffix (word, endings[i]))
      {
        g_autofree char *first = g_strndup (word, strlen (word) - strlen (endings[i]));

        if (look_up (first) != 0)
          return look_up (first) | look_up (endings[i]);
      }
  return hw_seconds_in (word) > 0 ? 0 : HW_WORD_UNKNOWN;
}

HwLogWords
hw_log_words_in (const char *heading)
{
  g_auto (GStrv) words = split (heading);
  HwLogWords meanings = 0;

  for (char **word = words; *word != NULL; word++)
    meanings |= look_up (*word) != 0 ? look_up (*word) : look_up_compound (*word);
  return meanings;
}

/* At the start, "min" and its like mean something else; so does "day" anywhere. */
double
hw_log_unit_in (const char *heading)
{
  g_auto (GStrv) words = split (heading);
  double unit = 0;

  for (char **word = words; *word != NULL; word++)
    if (hw_seconds_in (*word) > 0 && !g_str_equal (*word, "day")
        && (word > words || word[1] == NULL || strlen (*word) > 3))
      unit = hw_seconds_in (*word);
  return unit;
}

gboolean
hw_log_says_unserved (const char *cell)
{
  char letters[24];
  gsize length = 0;

  for (const char *at = cell; *at != '\0' && length + 1 < sizeof letters; at++)
    if (g_ascii_isalpha (*at))
      letters[length++] = g_ascii_tolower (*at);
  letters[length] = '\0';
  return is_listed (letters, " abandon* missed missedcall noanswer notanswered unanswered unserved "
                             "notserved reneged gaveup leftwithout* lwbs verpasst unbeantwortet "
                             "nichtangenommen ");
}
