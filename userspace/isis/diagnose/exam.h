/* SPDX-License-Identifier: GPL-2.0 */
/* One router as the doctor sees it, and how the checks report what they find. */
#ifndef ISIS_DIAGNOSE_EXAM_H
#define ISIS_DIAGNOSE_EXAM_H

#include "isis/output/names.h"
#include "lib/dump.h"
#include "lib/out.h"

#define LLC_LEN 3

struct exam {
	const struct attrs *router;
	struct dump interfaces, neighbors, keys, rules, segments, log;
	struct dump proxy;		/* one entry */
	struct dump refused;		/* routes */
	struct lspdb db;
	size_t findings;
};

/* The texts are from format_text(), and are freed when it is reported. */
struct finding {
	const char *fault;		/* a word that scripts may rely on */
	struct isis_cursor dev;
	u64 system_id;
	char *problem;
	char *fixes[2];			/* commands, for a shell */
};

#define REPORT(exam, ...) exam_report(exam, &(struct finding){ __VA_ARGS__ })
void exam_report(struct exam *exam, struct finding *finding);

/* A command for the router's namespace, and for isis its VRF. Words need shell_word(). */
__printf(2, 3) char *fix_isis(const struct exam *exam, const char *fmt, ...);
__printf(1, 2) char *fix_ip(const char *fmt, ...);
__printf(1, 2) char *fix_sysctl(const char *fmt, ...);

/* Enough for the name of a namespace, with each byte escaped. */
struct shell_word {
	char s[1040];
};

struct shell_word shell_word(struct isis_cursor word);

static inline u64 exam_setting(const struct exam *exam, u32 attr)
{
	return attrs_uint(exam->router, attr);
}

static inline u64 exam_system_id(const struct exam *exam)
{
	return attrs_id(exam->router, ISIS_A_ROUTER_SYSTEM_ID);
}

static inline struct isis_cursor interface_name(const struct attrs *interface)
{
	return attrs_string(interface, ISIS_A_INTERFACE_NAME);
}

static inline struct system_name router_name(u64 id)
{
	return name_of_system(id, ISIS_SYSTEM_ID_LEN);
}

const struct attrs *exam_interface(const struct exam *exam, struct isis_cursor name);

/* The checks, each in the file of its name. */
void check_host(struct exam *exam);
void check_interfaces(struct exam *exam);
void check_rejections(struct exam *exam, const struct attrs *interface);
void check_database(struct exam *exam);
void check_router(struct exam *exam);

#endif
