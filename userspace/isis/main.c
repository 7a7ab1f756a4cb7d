// SPDX-License-Identifier: GPL-2.0
/* isis: show and configure the kernel's IS-IS router. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "isis/parse/error.h"
#include "isis/parse/help.h"
#include "isis/parse/param.h"
#include "isis/run.h"
#include "lib/keyword.h"
#include "version.h"

#define NETNS_DIR "/run/netns"

static const char *batch, *color = "never";
static bool force, help, version;

static const struct cli_option options[] = {
	{ "json", &out_options.json },
	{ "pretty", &out_options.pretty },
	{ "details", &out_options.details },
	{ "statistics", &out_options.statistics },
	{ "stats", &out_options.statistics },
	{ "netns", .value = &out_options.netns },
	{ "batch", .value = &batch },
	{ "force", &force },
	{ "help", &help },
	{ "Version", &version },
	{ "version", &version },
	{ "brief", &out_options.brief },
	{ "color", .value = &color, .implied = "always" },
	{ "4", &out_options.only[ISIS_IPV4] },
	{ "6", &out_options.only[ISIS_IPV6] },
	{}
};

static bool choose_color(void)
{
	if (!is_listed(color, "always auto never")) {
		error_print("-color \"%s\" is not always, auto or never", color);
		return false;
	}
	out_options.color = !strcmp(color, "always") ||
			    (!strcmp(color, "auto") && isatty(STDOUT_FILENO) &&
			     !*(getenv("NO_COLOR") ?: ""));
	return true;
}

static bool parse_options(char *const **words)
{
	const struct cli_option *incomplete;

	if (options_parse(options, words, &incomplete))
		return choose_color();
	if (incomplete)
		error_print("\"-%s\" needs a value", incomplete->word);
	else
		error_print("unknown option \"%s\"; try \"isis -help\"", **words);
	return false;
}

static enum status enter_netns(const char *name)
{
	char path[PATH_MAX];
	int fd, err;

	if (!*name || strchr(name, '/') || strlen(name) > NAME_MAX) {
		error_print("\"%s\" is not the name of a network namespace", name);
		return STATUS_USAGE;
	}
	snprintf(path, sizeof(path), NETNS_DIR "/%s", name);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0) {
		error_report(ERROR_NOT_FOUND, "cannot open network namespace \"%s\": %s", name,
			     strerror(errno));
		return STATUS_USAGE;
	}
	err = setns(fd, CLONE_NEWNET) ? errno : 0;
	close(fd);
	if (err)
		error_report(error_code_of(-err), "cannot enter network namespace \"%s\": %s", name,
			     strerror(err));
	return err ? STATUS_FAILED : STATUS_OK;
}

static enum status run(char *const *words)
{
	enum status status;

	if (help) {
		help_print_program(stdout, all_objects);
		return STATUS_OK;
	}
	if (version) {
		printf("isis %s, netlink family version %d\n", ISIS_VERSION, ISIS_GENL_VERSION);
		return STATUS_OK;
	}
	if (!batch && !*words) {
		help_print_program(stderr, all_objects);
		return STATUS_USAGE;
	}
	if (batch && *words) {
		error_print("\"%s\" cannot follow \"-batch %s\"", *words, batch);
		return STATUS_USAGE;
	}
	status = out_options.netns ? enter_netns(out_options.netns) : STATUS_OK;
	if (status)
		return status;
	return batch ? run_batch(batch, force) : run_command(words);
}

int main(int argc, char **argv)
{
	char *const *words = argv + (argc > 0);
	enum status status = parse_options(&words) ? run(words) : STATUS_USAGE;

	if (fflush(stdout) || ferror(stdout)) {
		error_report(ERROR_FILE, "cannot write the output: %s", strerror(errno));
		status = status ?: STATUS_USAGE;
	}
	return (int)status;
}
