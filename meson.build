project(
  'highwater',
  'c',
  version: '1.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=2', 'optimization=3', 'debug=true'],
)

gnome = import('gnome')
i18n = import('i18n')
cc = meson.get_compiler('c')

app_id = 'io.github.highwater.Highwater'
datadir = get_option('datadir')
manual_dir = datadir / 'highwater'

libm = cc.find_library('m')
gio = dependency('gio-2.0', version: '>= 2.74')
json = dependency('json-glib-1.0', version: '>= 1.6')
archive = dependency('libarchive', version: '>= 3.6')
yaml = dependency('yaml-0.1', version: '>= 0.2.5')
cairo = [dependency('pangocairo'), dependency('cairo-svg'), dependency('cairo-pdf')]
gtk = [dependency('gtk4', version: '>= 4.8'), dependency('libadwaita-1', version: '>= 1.2')]

add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DG_LOG_DOMAIN="Highwater"',
  # Newer libraries then warn about what the oldest supported ones lack, and about nothing else.
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
  '-DGDK_VERSION_MAX_ALLOWED=GDK_VERSION_4_8',
  '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  '-DADW_VERSION_MAX_ALLOWED=ADW_VERSION_1_2',
  '-DJSON_VERSION_MIN_REQUIRED=JSON_VERSION_1_6',
  '-DJSON_VERSION_MAX_ALLOWED=JSON_VERSION_1_6',
  cc.get_supported_arguments(
    '-ffp-contract=fast',
    '-fno-math-errno',
    '-fno-semantic-interposition', # so that a file's own public functions are inlined
    '-fno-trapping-math',
    '-Wconversion',
    '-Wdeclaration-missing-parameter-type',
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    '-Wno-missing-field-initializers',
    '-Wno-sign-conversion', # GLib's own macros trip it
    '-Wno-unused-parameter', # callbacks have fixed signatures
  ),
  language: 'c',
)

# GCC on x86-64 can compile a function for several instruction sets; see src/numeric/hw-simd.h.
# ThreadSanitizer is not ready when the loader picks one, and would crash.
can_clone = cc.get_id() == 'gcc' and host_machine.cpu_family() == 'x86_64'
have_target_clones = can_clone and get_option('b_sanitize') != 'thread' and cc.links(
  '''__attribute__ ((target_clones ("arch=x86-64-v4", "arch=x86-64-v3", "default")))
     int kernel (void) { return 0; }
     int main (void) { return kernel () + __builtin_cpu_supports ("x86-64-v4"); }''',
  name: 'target_clones',
)

config = configuration_data()
config.set_quoted('HW_APP_ID', app_id)
config.set_quoted('HW_VERSION', meson.project_version())
config.set_quoted('HW_LOCALEDIR', get_option('prefix') / get_option('localedir'))
config.set_quoted('HW_MANUAL', get_option('prefix') / manual_dir / 'manual.html')
config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set10('HAVE_TARGET_CLONES', have_target_clones)
configure_file(output: 'config.h', configuration: config)

includes = declare_dependency(include_directories: include_directories('.', 'src'))

subdir('data')
subdir('docs')
subdir('src')
subdir('po')
subdir('tests')
subdir('bench')
