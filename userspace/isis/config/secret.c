// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <libgen.h>
#include <linux/genetlink.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "isis/config/file.h"
#include "isis/config/secret.h"
#include "isis/object/key.h"
#include "isis/parse/error.h"
#include "isis/parse/value.h"

/* To open a pipe or a terminal could take for ever. */
static bool is_regular(const char *path)
{
	struct stat file;

	return path && !stat(path, &file) && S_ISREG(file.st_mode);
}

/* In its own directory, as isis.service reads it. @path is absolute, and @vrf may be NULL. */
static void read_config(struct secrets *secrets, const char *path, const char *vrf,
			struct settings *into)
{
	int home = open(".", O_PATH | O_CLOEXEC);
	char *directory = format_text("%s", path);

	settings_free(into);
	into->reading = READ_FOR_SECRETS;
	into->path = path;
	into->vrf = vrf;
	if (home >= 0 && is_regular(path) && !chdir(dirname(directory))) {
		error_mute(true);
		config_file_read(secrets->objects, path, into);
		error_mute(false);
		if (fchdir(home))
			abort();
	}
	if (home >= 0)
		close(home);
	free(directory);
}

static void take_answer(u8 cmd, const struct attrs *attrs, void *matches)
{
	*(bool *)matches = attrs_uint(attrs, ISIS_A_KEY_MATCHES);
}

/* Whether @key has the secret @text, or else that in @file. */
static bool has_secret(struct client *client, const struct setting *key, struct isis_cursor text,
		       const char *file)
{
	struct request req = key->req;
	struct genlmsghdr *header = mnl_nlmsg_get_payload(&req.nlh);
	bool matches = false;

	header->cmd = ISIS_CMD_KEY_CHECK;
	if (file ? is_regular(file) && !key_read_secret(&req, file) :
		   request_put(&req, ISIS_A_KEY_SECRET, text.pos, text.left))
		client_call(client, &req.nlh, take_answer, &matches);
	explicit_bzero(&req, sizeof(req));
	return matches;
}

static bool try_file(struct client *client, const struct setting *key, const char *file,
		     struct secret *found)
{
	if (!file || !has_secret(client, key, isis_cursor_of(NULL, 0), file))
		return false;
	found->file = format_text("%s", file);
	return true;
}

static bool try_config(struct client *client, const struct setting *key,
		       const struct settings *config, struct secret *found)
{
	const struct setting *line = settings_find(config, key);
	const struct param *param =
		line ? request_given(&line->req, ISIS_A_KEY_SECRET)->param : NULL;

	if (!param)
		return false;
	if (param->type == &value_path)
		return try_file(client, key, line->origin, found);
	found->text = attrs_bytes(&line->req.attrs, ISIS_A_KEY_SECRET);
	return has_secret(client, key, found->text, NULL);
}

/* A file that was applied with "vrf" need not name the VRF in its lines. */
static bool try_as_file_of_vrf(struct secrets *secrets, const struct setting *key,
			       const char *path, struct secret *found)
{
	if (!*setting_vrf(key))
		return false;
	read_config(secrets, path, setting_vrf(key), &secrets->scoped);
	return try_config(secrets->client, key, &secrets->scoped, found);
}

bool secrets_find(struct secrets *secrets, const struct setting *key, struct secret *found)
{
	*found = (struct secret){};
	if (!secrets->first.path)
		read_config(secrets, secrets->first_path, NULL, &secrets->first);
	if (try_config(secrets->client, key, &secrets->first, found) ||
	    try_file(secrets->client, key, key->origin, found) ||
	    try_as_file_of_vrf(secrets, key, secrets->first_path, found))
		return true;
	if (!key->origin)
		return false;
	if (!secrets->other_path || strcmp(secrets->other_path, key->origin) != 0) {
		free(secrets->other_path);
		secrets->other_path = format_text("%s", key->origin);
		read_config(secrets, secrets->other_path, NULL, &secrets->other);
	}
	return try_config(secrets->client, key, &secrets->other, found) ||
	       try_as_file_of_vrf(secrets, key, key->origin, found);
}

void secrets_free(struct secrets *secrets)
{
	settings_free(&secrets->first);
	settings_free(&secrets->other);
	settings_free(&secrets->scoped);
	free(secrets->other_path);
}
