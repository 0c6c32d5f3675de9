#include "tools/play/gl/programs.h"

#include "core/error.h"
#include "formats/io/file.h"

#include <assert.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define INCLUDE "#include \""

bool play_programs_replace(play_programs *programs, const char *folder, bake_bytes *opened,
                           bake_error *err) {
    bool found = false;
    programs->folder = folder;
    for (size_t i = 0; play_shaders[i].name; i++) {
        char path[PATH_MAX];
        assert(i < PLAY_MAX_SHADERS);
        (void)snprintf(path, sizeof path, "%s/%s", folder, play_shaders[i].name);
        if (access(path, F_OK) == 0) {
            bake_bytes *text = &programs->replacements[i];
            bake_bytes_add(opened, path, strlen(path) + 1);
            if (!bake_file_read(text, path, NULL, err)) {
                return false;
            }
            /* The newline lets an empty file replace a shader too. */
            bake_bytes_add_u8(text, '\n');
            found = true;
        }
    }
    return found ||
           BAKE_FAIL(err, UNSUPPORTED, "%s: holds none of the player's shaders, such as %s", folder,
                     play_shaders[0].name);
}

/* Returns the index of a shader, named relative to shaders/play/; or that of the list's end. */
static size_t find_shader(const char *name, size_t length) {
    char path[128];
    const int above = strncmp(name, "../", 3) == 0 ? 3 : 0;
    (void)snprintf(path, sizeof path, "%s%.*s", above ? "" : "play/", (int)length - above,
                   name + above);
    size_t i = 0;
    while (play_shaders[i].name && strcmp(play_shaders[i].name, path) != 0) {
        i++;
    }
    return i;
}

static const char *text_of(const play_programs *programs, size_t shader) {
    const bake_bytes *own = &programs->replacements[shader];
    const size_t bom = bake_bytes_start_with(own, "\xEF\xBB\xBF") ? 3 : 0;
    return (const char *)(own->size ? own->data + bom : play_shaders[shader].text);
}

/* Some drivers drop the file's number from their messages, so a line's number is its own plus this
 * times the file's. Only a main file includes others. */
enum { LINES = 10000 };

static void assemble(bake_bytes *source, const play_programs *programs, const char *name,
                     const char *defines) {
    const size_t main_file = find_shader(name, strlen(name));
    assert(play_shaders[main_file].name);
    bake_bytes_print(source, "#version 330 core\n%s\n", defines ? defines : "");
    size_t number = (main_file + 1) * LINES + 1;
    for (const char *line = text_of(programs, main_file); *line; number++) {
        const size_t length = strcspn(line, "\n");
        const bool includes = strncmp(line, INCLUDE, strlen(INCLUDE)) == 0;
        const char *part = includes ? line + strlen(INCLUDE) : "";
        const size_t shader = find_shader(part, strcspn(part, "\"\n"));
        if (play_shaders[shader].name) {
            bake_bytes_print(source, "#line %zu\n%s\n", (shader + 1) * LINES + 1,
                             text_of(programs, shader));
        } else {
            bake_bytes_print(source, "#line %zu\n%.*s\n", number, (int)length, line);
        }
        line += length + (line[length] == '\n');
    }
}

/* Turns the first line of a driver's log into the error "file:line: message". Returns false. */
static bool fail_with_log(const play_programs *programs, const char *name, char *log,
                          bake_error *err) {
    log[strcspn(log, "\n")] = '\0';
    size_t shader = find_shader(name, strlen(name));
    size_t number = 0;
    char *at = log;
    while (number < LINES && strpbrk(at, "0123456789")) {
        number = strtoul(strpbrk(at, "0123456789"), &at, 10);
    }
    for (size_t i = 0; play_shaders[i].name; i++) {
        shader = number / LINES == i + 1 ? i : shader;
    }
    const bool replaced = programs->replacements[shader].size > 0;
    const char *message = number >= LINES && strstr(at, ": ") ? strstr(at, ": ") + 2 : log;
    return BAKE_FAIL(err, DAMAGED, "%s/%s:%zu: %s", replaced ? programs->folder : "shaders",
                     play_shaders[shader].name, number >= LINES ? number % LINES : 1, message);
}

static bool attach(GLuint program, const play_programs *programs, GLenum stage, const char *name,
                   const char *defines, bake_error *err) {
    bake_bytes source = {0};
    assemble(&source, programs, name, defines);
    GLint compiled = bake_bytes_check(&source, err);
    if (compiled) {
        const GLuint shader = glCreateShader(stage);
        char log[512] = "";
        glShaderSource(shader, 1, &(const GLchar *){(const GLchar *)source.data}, NULL);
        glCompileShader(shader);
        glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
        compiled = compiled || fail_with_log(programs, name, log, err);
    }
    bake_bytes_free(&source);
    return compiled;
}

static bool link_program(GLuint program, const play_programs *programs, const char *name,
                         bake_error *err) {
    GLint linked = 0;
    char log[512] = "";
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || fail_with_log(programs, name, log, err);
}

static bool same_text(const char *a, const char *b) {
    return strcmp(a ? a : "", b ? b : "") == 0;
}

static GLuint find_program(const play_programs *programs, play_recipe recipe) {
    for (size_t i = 0; i < programs->built_count; i++) {
        const play_recipe *known = &programs->built[i].recipe;
        if (same_text(known->vertex, recipe.vertex) &&
            same_text(known->fragment, recipe.fragment) &&
            same_text(known->defines, recipe.defines)) {
            return programs->built[i].id;
        }
    }
    return 0;
}

bool play_programs_use(play_programs *programs, play_recipe recipe, bake_error *err) {
    GLuint id = find_program(programs, recipe);
    if (!id) {
        id = glCreateProgram();
        if (!attach(id, programs, GL_VERTEX_SHADER, recipe.vertex, recipe.defines, err) ||
            !attach(id, programs, GL_FRAGMENT_SHADER, recipe.fragment, recipe.defines, err) ||
            !link_program(id, programs, recipe.fragment, err)) {
            glDeleteProgram(id);
            return false;
        }
        assert(programs->built_count < PLAY_MAX_PROGRAMS);
        programs->built[programs->built_count].recipe = recipe;
        programs->built[programs->built_count++].id = id;
    }
    programs->current = id;
    glUseProgram(id);
    return true;
}

void play_programs_free(play_programs *programs) {
    for (size_t i = 0; i < programs->built_count; i++) {
        glDeleteProgram(programs->built[i].id);
    }
    for (size_t i = 0; i < PLAY_MAX_SHADERS; i++) {
        bake_bytes_free(&programs->replacements[i]);
    }
}

GLint play_uniform(const play_programs *programs, const char *name) {
    return glGetUniformLocation(programs->current, name);
}
