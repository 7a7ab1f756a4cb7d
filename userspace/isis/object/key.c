// SPDX-License-Identifier: GPL-2.0
/* isis key. No message repeats a secret. */
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <unistd.h>

#include "isis/object/key.h"
#include "isis/object/objects.h"
#include "isis/output/print.h"
#include "isis/parse/value.h"
#include "lib/client.h"

static bool put_secret(struct request *req, const void *secret, size_t len)
{
	if (!len || len > ISIS_SECRET_MAX_LEN)
		return request_fail(req, "a secret has from 1 to %d bytes", ISIS_SECRET_MAX_LEN);
	return request_put(req, ISIS_A_KEY_SECRET, secret, len);
}

static bool parse_secret(struct request *req, const struct param *param, const char *value)
{
	return put_secret(req, value, strlen(value));
}

static const struct param_type value_secret = { parse_secret, .syntax = "TEXT" };

static const struct name algorithms[] = {
	{ ISIS_KEY_CLEARTEXT, "cleartext" },
	{ ISIS_KEY_HMAC_MD5, "hmac-md5" },
	{ ISIS_KEY_HMAC_SHA_1, "hmac-sha-1" },
	{ ISIS_KEY_HMAC_SHA_224, "hmac-sha-224" },
	{ ISIS_KEY_HMAC_SHA_256, "hmac-sha-256" },
	{ ISIS_KEY_HMAC_SHA_384, "hmac-sha-384" },
	{ ISIS_KEY_HMAC_SHA_512, "hmac-sha-512" },
	{}
};

/* What scripts could write for hmac-sha-256 before hmac-sha-224 came still means it. */
static bool parse_algorithm(struct request *req, const struct param *param, const char *value)
{
	return value_parse_name(req, param,
				!strcmp(value, "hmac-sha-2") ? "hmac-sha-256" : value);
}

static const struct param_type value_algorithm = { parse_algorithm, value_print_name };

#define NAME_PARAMS \
	{ "dev", "interface", ISIS_A_KEY_IFNAME, &value_device, PARAM_OR_NEXT }, \
	{ "level", "level", ISIS_A_KEY_LEVEL, &value_level }, \
	{ "id", "key-id", ISIS_A_KEY_ID, &value_number, PARAM_KEY }

static const struct param params[] = {
	NAME_PARAMS,
	{ "algorithm", "crypto-algorithm", ISIS_A_KEY_ALGORITHM, &value_algorithm, PARAM_REQUIRED,
	  algorithms, .syntax = "ALGORITHM" },
	{ "secret", NULL, ISIS_A_KEY_SECRET, &value_secret, PARAM_SECRET | PARAM_OR_NEXT },
	{ "secret-file", NULL, ISIS_A_KEY_SECRET, &value_path },
	{ "send", "send", ISIS_A_KEY_SEND, &value_bool },
	{ "check", "check", ISIS_A_KEY_CHECK, &value_bool, PARAM_HIDE_DEFAULT,
	  .default_value = true },
	{}
};

static const struct param set_params[] = {
	NAME_PARAMS,
	{ "send", NULL, ISIS_A_KEY_SEND, &value_bool },
	{ "check", NULL, ISIS_A_KEY_CHECK, &value_bool },
	{}
};

static const struct param delete_params[] = { NAME_PARAMS, {} };

#define UTF8_MARK	"\xef\xbb\xbf"
#define FILE_LEN_MAX	4096

/* A file that only begins like UTF-16 stays as it is, since a secret may hold any bytes. */
static size_t convert_utf16(char *text, size_t len)
{
	size_t left = len, room = FILE_LEN_MAX;
	char utf8[FILE_LEN_MAX], *from = text, *to = utf8;
	iconv_t converter;

	if (len < 2 || (memcmp(text, "\xff\xfe", 2) != 0 && memcmp(text, "\xfe\xff", 2) != 0) ||
	    !memchr(text, 0, len))
		return len;
	converter = iconv_open("UTF-8", "UTF-16");
	if ((intptr_t)converter == -1)
		return len;
	if (iconv(converter, &from, &left, &to, &room) != (size_t)-1) {
		len = to - utf8;
		memcpy(text, utf8, len);
	}
	iconv_close(converter);
	explicit_bzero(utf8, sizeof(utf8));
	return len;
}

/* Without the end of its last line, and any blank lines after that. */
static size_t trimmed_len(const char *text, size_t len)
{
	size_t at = len;

	while (at && text[at - 1] && strchr(" \t\r\n", text[at - 1]))
		if (strchr("\r\n", text[--at]))
			len = at;
	return len;
}

/* The file's bytes, less what an editor puts around them. */
int key_read_secret(struct request *req, const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC), err = 0;
	size_t len = 0, mark = strlen(UTF8_MARK);
	char text[FILE_LEN_MAX];
	ssize_t got = -1;

	while (fd >= 0 && (got = read(fd, text + len, sizeof(text) - len)) > 0)
		len += got;
	if (got < 0) {
		err = -errno;
		request_fail(req, "cannot read \"%s\": %s", path, strerror(-err));
	}
	if (fd >= 0)
		close(fd);
	if (len < sizeof(text))
		len = trimmed_len(text, convert_utf16(text, len));
	if (len < mark || memcmp(text, UTF8_MARK, mark) != 0)
		mark = 0;
	if (!err && !put_secret(req, text + mark, len - mark))
		err = -EINVAL;
	explicit_bzero(text, sizeof(text));
	return err;
}

int key_load_secret(struct request *req)
{
	const struct given secret = *request_given(req, ISIS_A_KEY_SECRET);
	int err;

	if (!secret.param || secret.param->type != &value_path)
		return 0;
	request_unset(req, ISIS_A_KEY_SECRET);
	req->current = secret;
	err = key_read_secret(req, secret.value);
	attrs_of_message(&req->attrs, &req->nlh);
	return err;
}

char *key_origin(const struct request *req, const char *path)
{
	const struct given *secret = request_given(req, ISIS_A_KEY_SECRET);

	if (secret->param && secret->param->type == &value_path)
		path = secret->value;
	return path && strcmp(path, "-") != 0 ? realpath(path, NULL) : NULL;
}

/* The origin is only a hint for "config save", so an older module gets the key without it. */
int key_send(struct client *client, struct nlmsghdr *nlh, size_t size, const char *origin)
{
	u32 len = nlh->nlmsg_len;
	int err;

	if (origin && strlen(origin) <= ISIS_KEY_ORIGIN_MAX_LEN)
		mnl_attr_put_strz_check(nlh, size, ISIS_A_KEY_ORIGIN, origin);
	err = client_call(client, nlh, NULL, NULL);
	if (nlh->nlmsg_len == len || !client_module_is_older(&client->extack, err))
		return err;
	nlh->nlmsg_len = len;
	return client_call(client, nlh, NULL, NULL);
}

static int add(struct client *client, struct request *req)
{
	char *origin = key_origin(req, NULL);
	int err = key_load_secret(req) ?: key_send(client, &req->nlh, sizeof(req->buffer), origin);

	explicit_bzero(req->buffer, sizeof(req->buffer));
	free(origin);
	return err;
}

static void print_key(u8 cmd, const struct attrs *attrs, void *arg)
{
	out_object_begin(NULL);
	params_print(params, attrs);
	print_uint_if_any("accepted", "accepted", attrs, ISIS_A_KEY_ACCEPTED);
	if (attrs_have(attrs, ISIS_A_KEY_ACCEPTED_AGE)) {
		out_age("accepted-age", "last", attrs_uint(attrs, ISIS_A_KEY_ACCEPTED_AGE));
		out_word("ago");
	}
	out_object_end();
}

static int show(struct client *client, struct request *req)
{
	return client_dump(client, ISIS_CMD_KEY_GET, print_key, NULL);
}

static const struct command commands[] = {
	{ "show", ISIS_CMD_KEY_GET, NULL, show, COMMAND_LISTS },
	{ "add", ISIS_CMD_KEY_ADD, params, add, COMMAND_ADDS },
	{ "set", ISIS_CMD_KEY_SET, set_params },
	{ "delete", ISIS_CMD_KEY_DEL, delete_params },
	{}
};

const struct object key_object = {
	.word = "key",
	.commands = commands,
};
