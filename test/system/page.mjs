// Draws with three.js, by the recipe in docs/engines.md, and posts what it sees.
import * as THREE from "three";
import {GLTFLoader} from "three/addons/loaders/GLTFLoader.js";
import {loadCube} from "./recipe.mjs";

const CELL = 16, SIDE = 7 * CELL;
const renderer = new THREE.WebGLRenderer();
renderer.setSize(SIDE, SIDE);

// Returns the linear light at a cell, counted from the middle, rightwards and upwards.
function draw(scene, camera) {
    const target = new THREE.WebGLRenderTarget(SIDE, SIDE), pixels = new Uint8Array(4 * SIDE * SIDE);
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, SIDE, SIDE, pixels);
    return (x, y) => pixels[4 * ((SIDE / 2 + y * CELL) * SIDE + SIDE / 2 + x * CELL)] / 255;
}

function look(position, forward, up) {
    const camera = new THREE.PerspectiveCamera(90, 1, 0.01, 1e4);
    camera.up.set(...up);
    camera.lookAt(...forward);
    camera.position.set(...position);
    return camera;
}

async function readSky() {
    const scene = new THREE.Scene();
    scene.background = await loadCube("sky.ktx2", renderer);
    return (await (await fetch("letters.json")).json()).map(([forward, up, letter]) => {
        const at = draw(scene, look([0, 0, 0], forward, up));
        return [letter, [2, 1, 0, -1, -2].map(y => [-1, 0, 1].map(x => at(x, y) > 0.5 ? "#" : ".").join("")).join(" ")];
    });
}

// A white floor under an even sky is as light as its ao.
async function readModel() {
    const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync("baked.glb")).scene);
    const floor = scene.getObjectByName("floor");
    scene.add(new THREE.AmbientLight(0xffffff, Math.PI));
    floor.material.metalness = 0;
    floor.material.color.set(0xffffff);
    const centre = new THREE.Box3().setFromObject(floor).getCenter(new THREE.Vector3());
    return {ao: floor.geometry.attributes._ao.getX(0), light: draw(scene, look([centre.x, centre.y + 0.1, centre.z], [0, -1, 0], [0, 0, -1]))(0, 0)};
}

const post = result => fetch("/", {method: "POST", body: JSON.stringify(result)});
try {
    await post({revision: THREE.REVISION, sky: await readSky(), model: await readModel()});
} catch (error) {
    await post({error: error.stack});
}
