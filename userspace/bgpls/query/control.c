// SPDX-License-Identifier: GPL-2.0
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "bgpls/io/changes.h"
#include "bgpls/io/loop.h"
#include "bgpls/query/control.h"
#include "lib/out.h"

#define QUERY_MAX_LEN	8192
#define QUERY_MAX_WORDS	QUERY_MAX_LEN	/* so that none is dropped */
#define BACKLOG		16

static const int streams[] = { STDOUT_FILENO, STDERR_FILENO };

/* A query as sendmsg() and recvmsg() want it. Each word ends with a zero. */
struct query_message {
	struct msghdr header;
	struct iovec iov;
	char words[QUERY_MAX_LEN];
	_Alignas(struct cmsghdr) char rights[CMSG_SPACE(sizeof(streams))];
};

static struct sockaddr_un our_address;
static control_handler *handler;
static struct watch listener;

static void message_init(struct query_message *message)
{
	*message = (struct query_message){
		.header = {
			.msg_iov = &message->iov,
			.msg_iovlen = 1,
			.msg_control = message->rights,
			.msg_controllen = sizeof(message->rights),
		},
		.iov = { message->words, sizeof(message->words) - 1 },
	};
}

/* By default each network namespace has one for each role, as it has one router. */
static struct sockaddr_un address_of(const char *path, enum role role)
{
	const char *run = geteuid() ? getenv("XDG_RUNTIME_DIR") : NULL;
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	size_t size = sizeof(address.sun_path), len;
	struct stat netns = {};

	stat("/proc/self/ns/net", &netns);
	if (path)
		len = snprintf(address.sun_path, size, "%s", path);
	else
		len = snprintf(address.sun_path, size, "%s/isis-bgpls/%s-%ju", run ?: "/run",
			       role_name(role), (uintmax_t)netns.st_ino);
	/* With no path the address would be an abstract one, which has no permissions. */
	if (!len || len >= size)
		errx(STATUS_USAGE, "the socket's path must have 1 to %zu bytes", size - 1);
	return address;
}

static int open_socket(int flags)
{
	int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC | flags, 0);

	if (fd < 0)
		err(STATUS_FAILED, "socket");
	return fd;
}

/* Returns a descriptor or a negative errno. */
static int connect_to(const struct sockaddr_un *address)
{
	int fd = open_socket(0), error;

	if (!connect(fd, (const struct sockaddr *)address, sizeof(*address)))
		return fd;
	error = -errno;
	close(fd);
	return error;
}

/* Takes the client's streams for our own. */
static bool receive_query(int fd, struct query_message *message, char **words)
{
	int fds[ARRAY_SIZE(streams)];
	const struct cmsghdr *rights;
	size_t count = 0, i;
	char *word;
	ssize_t len;

	message_init(message);
	len = recvmsg(fd, &message->header, 0);
	rights = CMSG_FIRSTHDR(&message->header);
	if (len <= 0 || !rights || rights->cmsg_type != SCM_RIGHTS ||
	    rights->cmsg_len != CMSG_LEN(sizeof(fds)))
		return false;
	memcpy(fds, CMSG_DATA(rights), sizeof(fds));
	for (i = 0; i < ARRAY_SIZE(streams); i++)
		dup2(fds[i], streams[i]);

	for (word = message->words; word < message->words + len && count < QUERY_MAX_WORDS;
	     word += strlen(word) + 1)
		words[count++] = word;
	words[count] = NULL;
	return true;
}

/* Until the routes change or the client goes. */
static void linger(int fd, int changes)
{
	struct pollfd fds[] = { { fd, POLLIN }, { changes, POLLIN } };

	/* Whoever reads the client's streams must not wait for us. */
	close(STDOUT_FILENO);
	close(STDERR_FILENO);
	poll(fds, ARRAY_SIZE(fds), -1);
}

static _Noreturn void answer_in_child(int fd, int changes)
{
	char *words[QUERY_MAX_WORDS + 1];
	struct query_message message;
	struct config query;
	sigset_t none;
	u8 status;

	/* A connection that the parent closes must not stay open here. */
	changes = fcntl(changes, F_DUPFD, STDERR_FILENO + 2);
	fd = dup2(fd, STDERR_FILENO + 1);
	changes = dup2(changes, STDERR_FILENO + 2);
	if (fd < 0 || changes < 0)
		_exit(STATUS_USAGE);
	closefrom(changes + 1);
	listener.fd = -1;
	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	if (!receive_query(fd, &message, words))
		_exit(STATUS_USAGE);

	out_options = (struct out_options){};
	config_parse(&query, words);
	status = handler(&query);
	if (fflush(stdout) || ferror(stdout)) {
		if (errno != EPIPE)
			warn("cannot write the output");
		status = STATUS_USAGE;
	}
	send(fd, &status, sizeof(status), 0);
	if (query.role == ROLE_MONITOR && !status)
		linger(fd, changes);
	_exit(status);
}

/* The socket's mode says the same, but someone may change that. */
static bool is_owner(int fd)
{
	socklen_t len = sizeof(struct ucred);
	struct ucred peer;

	return !getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &len) &&
	       (peer.uid == geteuid() || !peer.uid);
}

static void on_connection(void *owner, short events)
{
	int fd = accept4(listener.fd, NULL, NULL, SOCK_CLOEXEC), changes;

	if (fd < 0)
		return;
	changes = changes_fd();
	if (changes >= 0 && is_owner(fd) && !fork())
		answer_in_child(fd, changes);
	close(fd);
}

static void make_directory(struct sockaddr_un address)
{
	char *slash = strrchr(address.sun_path, '/');

	*slash = '\0';
	mkdir(address.sun_path, 0700);
}

/* A program that was killed leaves its socket behind. */
static void remove_stale(const struct sockaddr_un *address)
{
	int fd = connect_to(address);
	struct stat file;

	if (fd >= 0)
		errx(STATUS_FAILED, "another isis-bgpls runs at %s; try \"-socket PATH\"",
		     address->sun_path);
	if (fd == -ECONNREFUSED && !lstat(address->sun_path, &file) && S_ISSOCK(file.st_mode))
		unlink(address->sun_path);
}

static void remove_ours(void)
{
	/* Not when a child exits. */
	if (listener.fd >= 0)
		unlink(our_address.sun_path);
}

void control_start(const struct config *config, control_handler *answer)
{
	int fd = open_socket(SOCK_NONBLOCK);

	our_address = address_of(config->socket, config->role);
	if (!config->socket)
		make_directory(our_address);
	remove_stale(&our_address);
	umask(0177);
	if (bind(fd, (const struct sockaddr *)&our_address, sizeof(our_address)) ||
	    listen(fd, BACKLOG))
		err(STATUS_FAILED, "cannot make the socket %s", our_address.sun_path);

	signal(SIGCHLD, SIG_IGN);
	handler = answer;
	listener = (struct watch){ fd, POLLIN, NEVER, on_connection };
	loop_add(&listener);
	atexit(remove_ours);
}

static void write_query(struct query_message *message, char *const *words, int output)
{
	const int fds[ARRAY_SIZE(streams)] = { output, STDERR_FILENO };
	struct isis_writer w;
	struct cmsghdr *rights;

	message_init(message);
	w = isis_writer_of(message->words, message->iov.iov_len);
	for (; *words; words++)
		isis_put_bytes(&w, *words, strlen(*words) + 1);
	if (w.overflow)
		errx(STATUS_USAGE, "the command line is too long");
	message->iov.iov_len = w.len;

	rights = (struct cmsghdr *)message->rights;
	*rights = (struct cmsghdr){
		.cmsg_len = CMSG_LEN(sizeof(streams)),
		.cmsg_level = SOL_SOCKET,
		.cmsg_type = SCM_RIGHTS,
	};
	memcpy(CMSG_DATA(rights), fds, sizeof(fds));
}

static bool is_absent(int error)
{
	return error == -ENOENT || error == -ECONNREFUSED;
}

void control_connect(struct control_client *client, const struct config *query)
{
	client->address = address_of(query->socket, ROLE_COLLECT);
	client->fd = connect_to(&client->address);
	if (is_absent(client->fd)) {
		client->address = address_of(query->socket, ROLE_EXPORT);
		client->fd = connect_to(&client->address);
	}
	if (is_absent(client->fd) && !query->socket)
		errx(STATUS_FAILED, "no collector or exporter runs in this network namespace");
	if (client->fd < 0)
		errx(STATUS_FAILED, "cannot connect to %s: %s", client->address.sun_path,
		     strerror(-client->fd));
}

static enum status no_answer(const struct control_client *client)
{
	warnx("no answer from %s", client->address.sun_path);
	return STATUS_FAILED;
}

enum status control_reconnect(struct control_client *client)
{
	client->fd = connect_to(&client->address);
	return client->fd < 0 ? no_answer(client) : STATUS_OK;
}

enum status control_call(struct control_client *client, char *const *words, int output)
{
	struct query_message message;
	u8 status;

	write_query(&message, words, output);
	if (sendmsg(client->fd, &message.header, MSG_NOSIGNAL) < 0 ||
	    recv(client->fd, &status, 1, 0) != 1)
		return no_answer(client);
	return status;
}

void control_await_change(struct control_client *client)
{
	u8 none;

	recv(client->fd, &none, sizeof(none), 0);
	close(client->fd);
}

enum status control_ask(const struct config *query, char *const *words)
{
	struct control_client client;
	enum status status;

	control_connect(&client, query);
	status = control_call(&client, words, STDOUT_FILENO);
	close(client.fd);
	return status;
}
