const {configs} = require("@eslint/js"), globals = require("globals");

module.exports = [
    configs.recommended,
    {files: ["**/*.js"], languageOptions: {sourceType: "commonjs", globals: globals.node}},
    {files: ["**/*.mjs"], languageOptions: {globals: globals.browser}},
];
