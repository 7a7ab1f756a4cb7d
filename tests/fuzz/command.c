// SPDX-License-Identifier: GPL-2.0
/* One line of a batch file, split and parsed. The command is never run. */
#include <assert.h>
#include <err.h>
#include <errno.h>
#include <linux/genetlink.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "fuzz.h"
#include "isis/config/lookalike.h"
#include "isis/input/split.h"
#include "isis/run.h"

void __asan_on_error(void);
void __ubsan_on_report(void);

static struct rlimit usual;

/* With no descriptor to be had, any way of opening a file or a socket fails with EMFILE. */
static void forbid_descriptors(void)
{
	if ((!usual.rlim_max && getrlimit(RLIMIT_NOFILE, &usual)) ||
	    setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 0, usual.rlim_max }))
		err(EXIT_FAILURE, "cannot limit descriptors");
}

static void allow_descriptors(void)
{
	if (usual.rlim_max)
		setrlimit(RLIMIT_NOFILE, &usual);
}

/* A report needs descriptors, to name the functions and to save the input. */
void __asan_on_error(void)
{
	allow_descriptors();
}

void __ubsan_on_report(void)
{
	allow_descriptors();
}

static void check_message(const struct request *req)
{
	const char *end = req->buffer + req->nlh.nlmsg_len;
	const struct nlattr *attr = mnl_nlmsg_get_payload_offset(&req->nlh, GENL_HDRLEN);

	assert(req->nlh.nlmsg_len <= sizeof(req->buffer));
	while (mnl_attr_ok(attr, (int)(end - (const char *)attr)))
		attr = mnl_attr_next(attr);
	assert((const char *)attr == end);
}

static void parse(char *const *words)
{
	struct request req;
	bool parsed, opened;

	forbid_descriptors();
	errno = 0;
	parsed = command_parse(&req, all_objects, words);
	opened = errno == EMFILE;
	allow_descriptors();

	assert(!opened);
	/* A refusal says why, and nothing else leaves an error. */
	assert(parsed == !req.error[0]);
	if (parsed && req.command)
		check_message(&req);
}

/* What "config show" would write of a word reads back as that word. */
static void check_written(const char *word)
{
	char *line = NULL, *words[SPLIT_MAX_WORDS + 1];
	size_t len;
	FILE *to = must_alloc(open_memstream(&line, &len));

	fputs("dev ", to);
	write_word(to, word);
	fclose(to);
	assert(!split_line(line, len, words) && !strcmp(words[1], word) && !words[2]);
	free(line);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	char *line = must_alloc(calloc(size + 1, 1));
	char *words[SPLIT_MAX_WORDS + 1];

	memcpy(line, data, size);
	if (!split_line(line, size, words) && *words) {
		lookalike_in(*words);
		check_written(*words);
		parse(words);
	}
	free(line);
	return 0;
}
