AM_CPPFLAGS = -D_GNU_SOURCE -include config.h -iquote $(srcdir)/src $(DEPENDENCY_CFLAGS) \
	-DVAULTFS_DATA_DIR='"$(pkgdatadir)"'
AM_CFLAGS = -std=gnu11 -pthread -Wall -Wextra -Wconversion -Wshadow $(WERROR) $(LTO_CFLAGS)
# The build id tells the stored cache of one build from that of another.
AM_LDFLAGS = -Wl,--build-id
ARFLAGS = cr
vaultfs_LDADD = libvaultfs.a $(DEPENDENCY_LIBS) $(JEMALLOC_LIBS) -lm
LDADD = $(vaultfs_LDADD) $(CHECK_LIBS)

# Everything but the command line, so that the unit tests can link it too.
noinst_LIBRARIES = libvaultfs.a
libvaultfs_a_SOURCES =
nodist_libvaultfs_a_SOURCES =
bin_PROGRAMS = vaultfs
vaultfs_SOURCES =

unit_tests =
script_tests =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST =

include src/base/base.am
include src/canvas/canvas.am
include src/cli/cli.am
include src/dataview/dataview.am
include src/date/date.am
include src/drawing/drawing.am
include src/engine/engine.am
include src/eval/eval.am
include src/fs/fs.am
include src/fs/hook/hook.am
include src/fs/html/html.am
include src/fs/kernel/kernel.am
include src/fs/passthrough/passthrough.am
include src/import/import.am
include src/mustache/mustache.am
include src/note/note.am
include src/picture/picture.am
include src/search_query/search_query.am
include src/serve/serve.am
include src/site/site.am
include src/site/catalog/catalog.am
include src/site/check/check.am
include src/site/content/content.am
include src/site/generated/generated.am
include src/site/live/live.am
include src/site/page/page.am
include src/site/route/route.am
include src/site/search/search.am
include src/site/settings/settings.am
include src/site/source/source.am
include src/site/template/template.am
include src/site/views/views.am
include src/tasks/tasks.am
include src/theme/theme.am
include src/util/util.am
include src/vault/vault.am
include src/yaml/yaml.am
include contrib/contrib.am
include tests/tests.am

# A unit test is one file, tests/unit/NAME_test.c.
if HAVE_CHECK
check_PROGRAMS = $(unit_tests)
AM_CPPFLAGS += $(CHECK_CFLAGS)
else
check-local:
	@echo 'The unit tests are skipped: they need the package check.'
endif
TESTS = $(check_PROGRAMS) $(script_tests)
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTHON)
AM_TESTS_ENVIRONMENT = export VAULTFS='$(abs_builddir)/vaultfs' \
	PYTHONPATH='$(abs_srcdir)/tests' PYTHONDONTWRITEBYTECODE=1;
EXTRA_DIST += $(script_tests)
