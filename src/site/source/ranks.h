/* The order of the site's queries. Each reads only lower ranks. */
#pragma once

enum rank {
    RANK_FACT = 1, /* one part of one record; one setting */
    RANK_BODY,     /* drawn from one file's body or bytes */
    RANK_ALLOWED,
    RANK_NAMESAKES,
    RANK_RESOLVE,
    RANK_TARGETS,
    RANK_MENTION,
    RANK_LINKERS_BY_NAME,
    RANK_LINKERS,
    RANK_PUBLISHED,
    RANK_FOLDER,
    RANK_OWNER,
    RANK_ADDRESS,
    RANK_GROUP,
    RANK_GROUP_SUMMARY,
    RANK_CATALOG,
    /* The parts of pages and of generated files, which may read all of the above. A module with
     * several levels counts up from here. */
    RANK_PART = 18,
    RANK_CLAIMS = 48,
    RANK_ROUTE,
    RANK_NAMES,
    RANK_FILE,
};
