// Usage: node browse.js THREE
// Serves this folder's files and page.mjs to headless Chromium, and prints what the page posts.
const {spawn} = require("child_process"), fs = require("fs"), http = require("http"), path = require("path");
const {letters} = require("./letters");

const imports = {"three": "/three/build/three.module.js", "three/addons/": "/three/examples/jsm/"};
const made = {
    "/": `<script type="importmap">${JSON.stringify({imports})}</script><script type="module" src="page.mjs"></script>`,
    "/page.mjs": fs.readFileSync(path.join(__dirname, "page.mjs")),
    "/letters.json": JSON.stringify(letters),
};
let browser;

const server = http.createServer((request, response) => {
    const url = path.posix.normalize(request.url);
    if (request.method == "POST") {
        request.on("end", () => browser.kill()).pipe(process.stdout);
        return response.end();
    }
    const file = url.startsWith("/three/") ? path.join(process.argv[2], url.slice(7)) : "." + url;
    const body = made[url] ?? (fs.existsSync(file) ? fs.readFileSync(file) : undefined);
    response.writeHead(body ? 200 : 404, {"Content-Type": url.endsWith("js") ? "text/javascript" : "text/html"});
    response.end(body);
}).listen(0, "127.0.0.1", () => {
    browser = spawn("chromium", [
        "--headless", "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--remote-debugging-pipe",
        `--user-data-dir=${fs.mkdtempSync("profile")}`, ...process.getuid?.() === 0 ? ["--no-sandbox"] : [],
        `http://127.0.0.1:${server.address().port}/`,
    ], {stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"], timeout: 120000});
    browser.on("exit", () => process.exit());
});
