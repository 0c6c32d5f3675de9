// A sky with a letter in each of six directions, which reads the right way from inside.
const fs = require("fs");

// Each is where to look, what is up, and five rows of three cells.
const letters = [
    [[0, 0, -1], [0, 1, 0], "### #.. ##. #.. #.."],
    [[1, 0, 0], [0, 1, 0], "##. #.# ##. #.# #.#"],
    [[0, 0, 1], [0, 1, 0], "..# ..# ..# #.# ###"],
    [[-1, 0, 0], [0, 1, 0], "#.. #.. #.. #.. ###"],
    [[0, 1, 0], [0, 0, 1], "### #.# ### #.. #.."],
    [[0, -1, 0], [0, 0, -1], "### #.. #.# #.# ###"],
];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [0, 1, 2].map(i => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);

// A view of 90 degrees is 7 cells across.
function isInk(direction) {
    return letters.some(([forward, up, rows]) => {
        const depth = dot(direction, forward);
        const cell = axis => Math.round(3.5 * dot(direction, axis) / depth);
        return depth > 0 && rows.split(" ")[2 - cell(up)]?.[1 + cell(cross(forward, up))] == "#";
    });
}

function writeSky(path) {
    const height = 256, texels = [];
    for (let i = 0; i < 2 * height * height; i++) {
        const around = Math.PI * ((i % (2 * height) + 0.5) / height - 1);
        const polar = Math.PI * (Math.floor(i / (2 * height)) + 0.5) / height;
        const ink = isInk([Math.sin(polar) * Math.cos(around), Math.cos(polar), Math.sin(polar) * Math.sin(around)]);
        texels.push(128, 128, 128, ink ? 129 : 123);
    }
    const header = `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${2 * height}\n`;
    fs.writeFileSync(path, Buffer.concat([Buffer.from(header), Buffer.from(texels)]));
}

module.exports = {letters, writeSky};
