AC_INIT([vaultfs], [0.1.0])
AC_CONFIG_SRCDIR([src/site/site.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-pax dist-xz no-dist-gzip -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AM_PATH_PYTHON([3.9], [], [:])
m4_ifndef([PKG_PROG_PKG_CONFIG], [m4_fatal([pkg-config is missing: install the package pkg-config])])
PKG_PROG_PKG_CONFIG

dnl VAULTFS_REQUIRE(variable prefix, pkg-config module, Debian package)
AC_DEFUN([VAULTFS_REQUIRE], [
  PKG_CHECK_MODULES([$1], [$2], [
    DEPENDENCY_CFLAGS="$DEPENDENCY_CFLAGS $[]$1[]_CFLAGS"
    DEPENDENCY_LIBS="$DEPENDENCY_LIBS $[]$1[]_LIBS"
  ], [AC_MSG_ERROR([the library $2 is missing. On Debian and Ubuntu, install the package $3.])])
])
VAULTFS_REQUIRE([FUSE], [fuse3 >= 3.10], [libfuse3-dev])
VAULTFS_REQUIRE([YAML], [yaml-0.1], [libyaml-dev])
VAULTFS_REQUIRE([UTF8PROC], [libutf8proc], [libutf8proc-dev])
VAULTFS_REQUIRE([SQLITE], [sqlite3], [libsqlite3-dev])
VAULTFS_REQUIRE([GUMBO], [gumbo], [libgumbo-dev])
VAULTFS_REQUIRE([JANSSON], [jansson], [libjansson-dev])
VAULTFS_REQUIRE([PCRE], [libpcre2-8], [libpcre2-dev])
dnl Not linked here: cmark-gfm follows, xxHash is compiled from its header, and `serve` loads the
dnl last.
linked_libs=$DEPENDENCY_LIBS
VAULTFS_REQUIRE([CMARK], [libcmark-gfm], [libcmark-gfm-dev])
VAULTFS_REQUIRE([XXHASH], [libxxhash >= 0.8], [libxxhash-dev])
VAULTFS_REQUIRE([MICROHTTPD], [libmicrohttpd], [libmicrohttpd-dev])
DEPENDENCY_LIBS=$linked_libs
AC_SEARCH_LIBS([dlopen], [dl])
AC_CHECK_HEADER([cmark-gfm-core-extensions.h], [], [AC_MSG_ERROR([cmark-gfm's extensions are \
missing. On Debian and Ubuntu, install the package libcmark-gfm-extensions-dev.])])
dnl The shared library calls its own small functions through a table, for each byte of a link. That
dnl takes a twentieth of the time to a first page.
AC_ARG_WITH([shared-cmark], [AS_HELP_STRING([--with-shared-cmark],
  [link cmark-gfm as a shared library even if there is a static one, which is faster])])
cmark_libs="$CMARK_LIBS"
AS_IF([test "$with_shared_cmark" != yes], [
  AC_MSG_CHECKING([for a static cmark-gfm])
  static_cmark="`$PKG_CONFIG --libs-only-L libcmark-gfm` -l:libcmark-gfm-extensions.a -l:libcmark-gfm.a"
  saved_cflags=$CFLAGS saved_libs=$LIBS
  CFLAGS="$CFLAGS $CMARK_CFLAGS" LIBS="$LIBS $static_cmark"
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <cmark-gfm-core-extensions.h>]],
                                  [[cmark_gfm_core_extensions_ensure_registered();]])],
                 [cmark_libs=$static_cmark; AC_MSG_RESULT([yes])], [AC_MSG_RESULT([no])])
  CFLAGS=$saved_cflags LIBS=$saved_libs
])
DEPENDENCY_LIBS="$DEPENDENCY_LIBS $cmark_libs"
AC_MSG_CHECKING([whether gumbo reads odd HTML without a failed assertion])
saved_cflags=$CFLAGS saved_libs=$LIBS
CFLAGS="$CFLAGS $GUMBO_CFLAGS" LIBS="$LIBS $GUMBO_LIBS"
AC_RUN_IFELSE([AC_LANG_PROGRAM([[#include <gumbo.h>
#include <signal.h>
#include <unistd.h>]], [[signal(SIGABRT, _exit);
gumbo_parse("<table><svg><select><title><select><td>");
gumbo_parse("<table><svg><desc><!@<:@CDATA@<:@a@:>@@:>@>b");
gumbo_parse("<table><math><select><mi><select></table>");
_exit(0);]])], [sturdy_gumbo=yes], [sturdy_gumbo=no], [sturdy_gumbo=no])
CFLAGS=$saved_cflags LIBS=$saved_libs
AC_MSG_RESULT([$sturdy_gumbo])
AS_IF([test "$sturdy_gumbo" = yes],
      [AC_DEFINE([HAVE_STURDY_GUMBO], [1], [gumbo needs no override of __assert_fail.])])
AC_SUBST([DEPENDENCY_CFLAGS])
AC_SUBST([DEPENDENCY_LIBS])

dnl The sanitisers bring an allocator of their own.
AC_ARG_WITH([jemalloc], [AS_HELP_STRING([--without-jemalloc], [use the slower allocator of libc])],
  [], [AS_CASE([$CFLAGS], [*-fsanitize*], [with_jemalloc=no], [with_jemalloc=check])])
AS_IF([test "$with_jemalloc" != no], [
  PKG_CHECK_MODULES([JEMALLOC], [jemalloc], [
    AC_DEFINE([HAVE_JEMALLOC], [1], [Define if the program is linked with jemalloc.])
    dnl The shared library loads the C++ runtime too, which takes a fifth of the start-up time.
    AC_CHECK_LIB([jemalloc_pic], [mallctl], [JEMALLOC_LIBS='-ljemalloc_pic -static-libgcc'], [], [-lm -pthread])
  ], [AC_MSG_WARN([jemalloc is missing, so vaultfs will be slower. Install the package libjemalloc-dev.])])
])

dnl Takes about a twenty-fifth off an export. The archiver must understand such objects too.
AC_ARG_ENABLE([lto], [AS_HELP_STRING([--disable-lto], [link sooner, for a slower program])],
  [], [AS_CASE([$CFLAGS], [*-fsanitize* | *-O0*], [enable_lto=no], [enable_lto=yes])])
AS_IF([test "$enable_lto" != no], [
  AC_MSG_CHECKING([for link-time optimisation])
  LTO_CFLAGS='-flto=auto -fno-plt'
  saved_cflags=$CFLAGS saved_libs=$LIBS
  CFLAGS="$CFLAGS $LTO_CFLAGS" LIBS="conftest-lto.a $LIBS"
  AC_COMPILE_IFELSE([AC_LANG_SOURCE([[int probe(void) { return 0; }]])],
    [{ $AR cr conftest-lto.a conftest.$OBJEXT && $RANLIB conftest-lto.a; } >&AS_MESSAGE_LOG_FD 2>&1])
  AC_LINK_IFELSE([AC_LANG_PROGRAM([[int probe(void);]], [[return probe();]])],
                 [AC_MSG_RESULT([yes])], [LTO_CFLAGS=; AC_MSG_RESULT([no])])
  rm -f conftest-lto.a
  CFLAGS=$saved_cflags LIBS=$saved_libs
])
AC_SUBST([LTO_CFLAGS])

PKG_CHECK_MODULES([CHECK], [check], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
