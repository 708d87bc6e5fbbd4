/* The queue: 2 to 8 levels of service, and what chooses among them. */

#pragma once

#include <glib.h>

#include "base/hw-number.h"
#include "model/hw-hpa.h"
#include "model/hw-parameter-table.h"
#include "model/hw-phases.h"
#include "model/hw-quantiles.h"
#include "model/hw-shifts.h"

#define HW_MAX_LEVELS 8
#define HW_MAX_UPPER 2000
#define HW_MAX_CAPACITY 10000
#define HW_MIN_LAMBDA 1e-9
#define HW_MAX_LAMBDA 1e9
#define HW_MIN_RHO 1e-6
#define HW_MAX_RHO 100.0
#define HW_MAX_STABLE_RHO 0.9999
#define HW_STIFF_RATIO 2e4
#define HW_MAX_SERVERS 2000
#define HW_MIN_RATE (HW_MIN_LAMBDA / HW_MAX_RHO / HW_MAX_SERVERS)
#define HW_MAX_RATE (HW_MAX_LAMBDA / HW_MIN_RHO)
#define HW_MAX_STARTUP 1e30
#define HW_DEFAULT_STARTUP_CV 0.5
#define HW_MAX_BURST_FACTOR 1000.0
#define HW_DEFAULT_BURST_SHARE 0.1
#define HW_DEFAULT_BURST_GAPS 10 /* the length of a burst, in mean gaps between arrivals */
#define HW_DEFAULT_MAX_SERVERS 100
#define HW_MAX_TARGET 1e6

/* Who comes, and what they need. */
typedef struct
{
  double lambda; /* over all time; 0 if nobody comes */
  double service_cv;

  /* Whoever is not in service gives up after a time of this mean. With 0, nobody does. */
  double patience, patience_cv;

  /* A two-state Markov-modulated Poisson process. Bursts take a share of all time, and in them
   * customers come a factor times as fast as otherwise. */
  double burst_factor, burst_share;
  double burst_time; /* read it with hw_model_burst_time() */

  double arrival_cv; /* of independent gaps; 1 with bursts */

  /* The shape of the service times, in the place of phases; nullable. Read it with
   * hw_model_service_quantiles(). */
  const HwQuantiles *service_quantiles;
} HwWorkload;

/* How fast a level is, as it was given. That number stays when λ or the servers change, and the
 * other follows. Read it with hw_model_mu() or hw_model_load(). */
typedef struct
{
  double value;
  gboolean is_rate; /* of one server; or else it is the level's load */
} HwSpeed;

/* What serves them. Levels count from 0 (normal).
 *
 * Under a target or shifts there are two levels of identical servers, with the least and the most
 * that can be asked for. Any number above the least then counts as the high level. */
typedef struct
{
  int n_levels;
  int servers[HW_MAX_LEVELS]; /* only the normal level may have none */
  HwSpeed speeds[HW_MAX_LEVELS];
  int capacity;   /* 0: none */
  double startup; /* the mean time to rise by one level */
  double startup_cv;
  gboolean starts_each; /* every added server starts by itself */
  gboolean drains;      /* a dismissed server finishes its customer */

  /* All levels are held by one rate, and stay so: to edit a load is to choose a number of servers.
   * Giving one level a speed of its own ends that. */
  gboolean identical_servers;
} HwPool;

/* What a controller counts. */
typedef enum
{
  HW_METRIC_PRESENT,
  HW_METRIC_WAITING,
} HwMetric;

/* What is in force; see hw_model_control(). */
typedef enum
{
  HW_CONTROL_THRESHOLDS,
  HW_CONTROL_TARGET,
  HW_CONTROL_SHIFTS,
  HW_CONTROL_FIXED,
} HwControl;

/* What decides on the level. An arrival that takes N above upper[m] requests level m + 1; a
 * departure that takes N below lower[m] requests level m again. See hw-rules.h. */
typedef struct
{
  int upper[HW_MAX_LEVELS - 1];
  int lower[HW_MAX_LEVELS - 1];

  /* Without control, the queue stays at one level, and the thresholds do nothing. */
  gboolean is_fixed;
  int fixed_level; /* 0 under control */

  /* Of thresholds, and of a target. */
  double poll; /* the time between looks; 0 for all the time */
  double cooldown;
  int metric; /* an HwMetric */

  /* In the place of thresholds. */
  HwHpa hpa;
  HwSchedule schedule;
} HwPolicy;

typedef struct
{
  HwWorkload workload;
  HwPool pool;
  HwPolicy policy;
} HwModel;

/* What sets a model apart from the paper's. An engine declares those that it supports, and declines
 * a model with any other. */
typedef enum
{
  HW_FEATURE_LEVELS = 1 << 0, /* more than two */
  HW_FEATURE_FIXED_LEVEL = 1 << 1,
  HW_FEATURE_CAPACITY = 1 << 2,
  HW_FEATURE_SERVERS = 1 << 3,
  HW_FEATURE_SERVICE_CV = 1 << 4, /* other than 1 */
  HW_FEATURE_STARTUP = 1 << 5,

  HW_FEATURE_PATIENCE = 1 << 6,
  HW_FEATURE_PATIENCE_CV = 1 << 7, /* other than 1 */
  HW_FEATURE_BURSTS = 1 << 8,
  HW_FEATURE_ARRIVAL_CV = 1 << 9,      /* other than 1 */
  HW_FEATURE_NO_SERVERS = 1 << 10,     /* at the normal level */
  HW_FEATURE_ZERO_THRESHOLD = 1 << 11, /* u = 0 */
  HW_FEATURE_NO_ARRIVALS = 1 << 12,

  /* These follow from several parameters together. */
  HW_FEATURE_CONSTANT_TIME = 1 << 13, /* a CV of 0, which no phases make */

  /* Work that is not exponential, and whose phase is not that of one server: there are several, or
     a customer who has lost the only one can give up. */
  HW_FEATURE_PARALLEL_PHASES = 1 << 14,

  HW_FEATURE_STIFF = 1 << 15, /* the loads of two levels are more than HW_STIFF_RATIO apart */

  HW_FEATURE_SERVICE_QUANTILES = 1 << 16,

  HW_FEATURE_TARGET = 1 << 17,

  /* The number of servers does not follow from N and the last decision alone, as it does in a
     Markov chain: see hw_model_is_ideal(). */
  HW_FEATURE_REAL_CONTROLLER = 1 << 18,

  HW_FEATURE_UNNAMED = 1 << 30, /* of a parameter whose row names none; no engine supports it */
} HwFeatures;

/* Those of a plain model: one exponential server, which changes speed at once. */
#define HW_PLAIN_FEATURES (HW_FEATURE_LEVELS | HW_FEATURE_FIXED_LEVEL | HW_FEATURE_CAPACITY)

#define HW_PARAMETER_ENUMERATOR(name, ...) HW_PARAMETER_##name,
#define HW_PARAMETER_NOTHING(...)

typedef enum
{
  HW_PARAMETER_TABLE (HW_PARAMETER_ENUMERATOR, HW_PARAMETER_NOTHING) HW_N_PARAMETERS,
} HwParameter;

/* An option that stands for the same parameter of the normal and of the high level. */
#define HW_BOTH_LEVELS (-1)

/* What a slider spans. It stretches for a value beyond that. */
typedef enum
{
  HW_SCALE_NONE,
  HW_SCALE_COUNT,     /* from 1 to its end */
  HW_SCALE_THRESHOLD, /* the same, shared by u and l */
  HW_SCALE_LOAD,
  HW_SCALE_SERVICE_TIME,
  HW_SCALE_TIME,   /* from 0 to its end, in mean gaps between arrivals */
  HW_SCALE_CV,     /* from 0 to its end; nothing lies between 0 and HW_MIN_CV */
  HW_SCALE_NUMBER, /* from its least value to its end */
  HW_SCALE_DELAY,  /* from 0 to its end, in service times */
} HwSliderScale;

/* The section of the window that has a slider. */
typedef enum
{
  HW_GROUP_TRAFFIC,
  HW_GROUP_BURSTS,
  HW_GROUP_PATIENCE,
  HW_GROUP_CONTROLLER, /* of thresholds, and of a target */
  HW_GROUP_TARGET,
  HW_GROUP_BEHAVIOR, /* the details of a target */
  HW_GROUP_KEDA,
} HwParameterGroup;

/* A row of hw-parameter-table.h. Texts are untranslated. */
typedef struct
{
  const char *key, *high_key; /* in files and options; the second only if levels have their own */
  const char *json;           /* nullable */
  HwRange range;
  gboolean needs_control;  /* it does nothing at a fixed level, */
  gboolean needs_arrivals; /* or at λ = 0 */
  HwSliderScale scale;
  double slider_end;
  const char *label, *symbol, *placeholder, *help;
  char short_name;
  int level, format;
  const char *with_target; /* its default then */
  const char *const *choices;

  gboolean is_real; /* it is a number that no other parameter constrains */

  /* The rest is only of a free one; see hw_parameter_is_free(). */
  gsize offset; /* into HwModel */
  double usual; /* the default; it is neutral, so the model is then as if it had no such thing */
  HwParameter qualifies; /* it does nothing while that one is neutral; or 0 */
  HwFeatures feature;    /* that it brings; without one, HW_FEATURE_UNNAMED */
  HwParameterGroup group;
  const char *caption, *brief; /* in a description, with %s for the value; and in a pin's name */
} HwParameterInfo;

/* Where a model breaks a rule. @index is the level, or the pair of thresholds. */
typedef struct
{
  HwParameter parameter;
  int index;
} HwFault;

/* The names of the metrics, ending with NULL. */
extern const char *const hw_metric_names[];

const HwParameterInfo *hw_parameter_info (HwParameter parameter);

/* Whether it is one value with a default: one that @is_real, or a setting of the controller. */
static inline gboolean
hw_parameter_is_free (HwParameter parameter)
{
  return hw_parameter_info (parameter)->is_real
         || hw_parameter_info (parameter)->group >= HW_GROUP_CONTROLLER;
}

/* One for each level, one for each pair of thresholds, or just one. */
int hw_model_count_values (const HwModel *model, HwParameter parameter);

/* A fixed level is read as that level, and control as −1. No capacity and no patience are 0. */
double hw_model_get (const HwModel *model, HwParameter parameter, int index);

/* Of a free parameter. It does not check the limits. */
void hw_model_set (HwModel *model, HwParameter parameter, double value);

/* Whether the value of a parameter makes any difference to @model. */
gboolean hw_model_heeds (const HwModel *model, HwParameter parameter, int index);

/* Whether a free parameter is heeded, and is not at its default. */
gboolean hw_model_has (const HwModel *model, HwParameter parameter);

/* Half of u, rounded up. */
int hw_default_lower (int upper);

/* The paper's model: two levels, λ = 1 and no capacity. */
HwModel hw_model_simple (double rho_n, double rho_h, int upper, int lower);

/* Gives @level a speed, and holds it by that. A rate is that of one server. These do not check the
 * limits. */
void hw_model_set_load (HwModel *model, int level, double rho);
void hw_model_set_rate (HwModel *model, int level, double mu);

/* λ over the rate of all the level's servers; infinite if it has none. */
double hw_model_load (const HwModel *model, int level);

/* Holds every level by the rate @mu, as identical servers. It does not check the limits. */
void hw_model_set_common_rate (HwModel *model, double mu);

/* With their CV; or with NULL, gives the present CV its phases again. */
void hw_model_set_service_quantiles (HwModel *model, const HwQuantiles *quantiles);

/* Whether there are several servers, and all have the same rate, however the levels are held. */
gboolean hw_model_is_uniform_pool (const HwModel *model);

/* Whether such a pool is held by that rate. Its servers are then identical, unless a file says no.
 */
gboolean hw_model_implies_identical_servers (const HwModel *model);

/* A queue like @model that always runs at @level, such as M/M/1 or M/M/c/K. */
HwModel hw_model_fixed_at (const HwModel *model, int level);

/* @model with @factor times its arrivals, and all its times as they are. It may not be valid. */
HwModel hw_model_scale_traffic (const HwModel *model, double factor);

HwFeatures hw_model_features (const HwModel *model);

/* Whether its controller acts at once on what it sees, and remembers nothing but its last decision,
 * as the paper's does. */
gboolean hw_model_is_ideal (const HwModel *model);

/* Whether each level has more servers than the one below. */
gboolean hw_model_grows_by_servers (const HwModel *model);

/* Fails with HW_ERROR_TOO_LARGE if its shifts cannot keep up with steady traffic. */
gboolean hw_model_check_steady (const HwModel *model, GError **error);

/* About as many servers as it runs in steady traffic, at most. */
int hw_model_usual_servers (const HwModel *model);

/* Whether it has only HW_PLAIN_FEATURES. */
gboolean hw_model_is_plain (const HwModel *model);

/* The most servers of any level in use. */
int hw_model_most_servers (const HwModel *model);

/* The fewest. */
int hw_model_fewest_servers (const HwModel *model);

/* The least burst time: ten bursts for each arrival. Shorter ones are as good as none, and would
 * take up a whole simulation. */
double hw_model_least_burst_time (const HwModel *model);

/* Whether a customer in service may have to wait again, under some thresholds. */
gboolean hw_model_may_send_back (const HwModel *model);

/* @fault is nullable. Everything else in the core takes only valid models. */
gboolean hw_model_validate (const HwModel *model, HwFault *fault, GError **error);

/* Whether they are the same queue, however their levels are held. */
gboolean hw_model_equal (const HwModel *a, const HwModel *b);

/* A text that is the same exactly for equal models. The caller frees it. */
char *hw_model_fingerprint (const HwModel *model);

/* "normal", "high", "3" … "8": what stands for a level in option names and keys. */
const char *hw_level_key (int level);

/* "n", "h", "3" … "8" */
const char *hw_level_subscript (int level);

/* Whether @level is known by its number of servers: all are alike, and no other level that is in
 * use has as many. @model is nullable, here and below. */
gboolean hw_level_goes_by_servers (const HwModel *model, int level);

/* "High rate", "Level 3" or "10 servers". Translated, and never freed. */
const char *hw_level_name (const HwModel *model, int level);

static inline int
hw_model_top (const HwModel *model)
{
  g_assert (model->pool.n_levels >= 2 && model->pool.n_levels <= HW_MAX_LEVELS);
  return model->pool.n_levels - 1;
}

static inline HwControl
hw_model_control (const HwModel *model)
{
  return model->policy.is_fixed                  ? HW_CONTROL_FIXED
         : model->policy.schedule.shifts != NULL ? HW_CONTROL_SHIFTS
         : model->policy.hpa.target > 0          ? HW_CONTROL_TARGET
                                                 : HW_CONTROL_THRESHOLDS;
}

static inline gboolean
hw_model_has_thresholds (const HwModel *model)
{
  return hw_model_control (model) == HW_CONTROL_THRESHOLDS;
}

static inline gboolean
hw_model_has_target (const HwModel *model)
{
  return hw_model_control (model) == HW_CONTROL_TARGET;
}

static inline gboolean
hw_model_has_shifts (const HwModel *model)
{
  return hw_model_control (model) == HW_CONTROL_SHIFTS;
}

/* Whether its controller asks for any number of servers, and not for one of a few levels. */
static inline gboolean
hw_model_counts_servers (const HwModel *model)
{
  return hw_model_has_target (model) || hw_model_has_shifts (model);
}

/* The highest threshold, whether or not it is in force. */
static inline int
hw_model_last_upper (const HwModel *model)
{
  return model->policy.upper[hw_model_top (model) - 1];
}

static inline gboolean
hw_model_holds_rate (const HwModel *model, int level)
{
  return model->pool.speeds[level].is_rate;
}

/* The levels in use run from the lowest to the highest. */
static inline int
hw_model_lowest (const HwModel *model)
{
  return model->policy.is_fixed ? model->policy.fixed_level : 0;
}

static inline int
hw_model_highest (const HwModel *model)
{
  return model->policy.is_fixed ? model->policy.fixed_level : hw_model_top (model);
}

static inline gboolean
hw_model_uses (const HwModel *model, int level)
{
  return level >= hw_model_lowest (model) && level <= hw_model_highest (model);
}

/* The pairs of thresholds that are in force. */
static inline int
hw_model_n_pairs (const HwModel *model)
{
  return hw_model_has_thresholds (model) ? hw_model_top (model) : 0;
}

static inline gboolean
hw_model_has_startup (const HwModel *model)
{
  return model->pool.startup > 0 && !model->policy.is_fixed;
}

static inline gboolean
hw_model_has_patience (const HwModel *model)
{
  return model->workload.patience > 0;
}

/* They hold for as long as the model has their CV, so to choose another ends that. Nullable. */
static inline const HwQuantiles *
hw_model_service_quantiles (const HwModel *model)
{
  const HwQuantiles *quantiles = model->workload.service_quantiles;

  return quantiles != NULL && quantiles->cv == model->workload.service_cv ? quantiles : NULL;
}

/* Whether some are turned away, or give up. */
static inline gboolean
hw_model_may_lose (const HwModel *model)
{
  return model->pool.capacity > 0 || hw_model_has_patience (model);
}

/* Whether customers can be left without any server until more come. */
static inline gboolean
hw_model_may_strand (const HwModel *model)
{
  const HwPolicy *policy = &model->policy;

  if (policy->is_fixed || model->pool.servers[0] > 0)
    return FALSE;
  return hw_model_has_shifts (model)
             ? hw_schedule_lasting_servers (&policy->schedule) == 0
             : (hw_model_has_target (model) ? policy->hpa.activation >= 1 : policy->upper[0] > 0)
                   || (policy->metric == HW_METRIC_WAITING && !model->pool.drains);
}

static inline gboolean
hw_model_has_arrivals (const HwModel *model)
{
  return model->workload.lambda > 0;
}

static inline gboolean
hw_model_has_bursts (const HwModel *model)
{
  return model->workload.burst_factor != 1 && hw_model_has_arrivals (model);
}

/* If so, arrivals see time averages. */
static inline gboolean
hw_model_is_poisson (const HwModel *model)
{
  return !hw_model_has_arrivals (model)
         || (model->workload.burst_factor == 1 && model->workload.arrival_cv == 1);
}

/* The rate of arrivals in a burst, or outside one, over λ. */
static inline double
hw_model_burst_rate (const HwModel *model, gboolean in_burst)
{
  const double factor = model->workload.burst_factor, share = model->workload.burst_share;

  return (in_burst ? factor : 1) / (1 - share + share * factor);
}

/* A level without one is held by its rate. */
static inline gboolean
hw_model_has_load (const HwModel *model, int level)
{
  return hw_model_has_arrivals (model) && model->pool.servers[level] > 0;
}

/* The rate of one server. */
static inline double
hw_model_mu (const HwModel *model, int level)
{
  const HwSpeed speed = model->pool.speeds[level];

  return speed.is_rate ? speed.value
                       : model->workload.lambda / speed.value / model->pool.servers[level];
}

/* That of all the level's servers together. */
static inline double
hw_model_full_rate (const HwModel *model, int level)
{
  return model->pool.servers[level] * hw_model_mu (model, level);
}

/* The rate that sets the scale of time: λ, or if nobody comes, that of the highest level. */
static inline double
hw_model_pace (const HwModel *model)
{
  return hw_model_has_arrivals (model) ? model->workload.lambda
                                       : hw_model_full_rate (model, hw_model_highest (model));
}

/* The mean length of a burst. */
static inline double
hw_model_burst_time (const HwModel *model)
{
  return model->workload.burst_time > 0 ? model->workload.burst_time
                                        : HW_DEFAULT_BURST_GAPS / hw_model_pace (model);
}

/* The mean length of a burst, or of the calm between two. */
static inline double
hw_model_phase_time (const HwModel *model, gboolean in_burst)
{
  const double share = model->workload.burst_share;

  return hw_model_burst_time (model) * (in_burst ? 1 : (1 - share) / share);
}

/* Whether N is unlimited while @level is requested. */
static inline gboolean
hw_model_is_open (const HwModel *model, int level)
{
  return level == hw_model_highest (model) && model->pool.capacity == 0;
}

/* Whether the queue is stable only if the load of @level is below 1. */
static inline gboolean
hw_model_must_keep_up (const HwModel *model, int level)
{
  return hw_model_is_open (model, level) && !hw_model_has_patience (model);
}

/* Whether the load of @level must be within the limits. Nothing depends on that of the fewest
 * servers that a controller can ask for. */
static inline gboolean
hw_model_limits_load (const HwModel *model, int level)
{
  return hw_model_uses (model, level) && hw_model_has_load (model, level)
         && (level > 0 || !hw_model_counts_servers (model));
}

/* What a threshold of @level is as a number of customers present, less what it is as it is given.
 */
static inline int
hw_model_threshold_offset (const HwModel *model, int level)
{
  return model->policy.metric == HW_METRIC_WAITING ? model->pool.servers[level] : 0;
}

/* The least N while @level is requested. */
static inline int
hw_model_floor (const HwModel *model, int level)
{
  return level == 0 || !hw_model_has_thresholds (model) ? 0 : model->policy.lower[level - 1];
}

/* The greatest such N; at an open level, the first N beyond all thresholds. */
static inline int
hw_model_ceiling (const HwModel *model, int level)
{
  if (level < hw_model_highest (model) && !hw_model_counts_servers (model))
    return model->policy.upper[level];
  if (model->pool.capacity > 0)
    return model->pool.capacity;
  return level > 0 && hw_model_has_thresholds (model) ? model->policy.upper[level - 1] + 1 : 1;
}
