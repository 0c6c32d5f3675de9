// A surface in the light of the sky and a sun. Needs fragment.glsl and lighting.glsl.

// GGX's lobe about the light, widened by the light's size; the reflectance scales it.
float highlight(vec3 normal, vec3 view, float roughness) {
    float alpha = min(roughness * roughness + 0.5 * u_light.w, 1.0);
    vec3 halfway = unit_or(view + u_light.xyz, normal);
    vec3 off = cross(normal, halfway);
    float spread = dot(off, off) + pow(alpha * max(dot(normal, halfway), 1e-3), 2.0);
    return alpha * alpha / (4.0 * spread * spread * max(dot(view, halfway), 0.1));
}

// sun is irradiance over pi, from the direction of the light; and reflection is the sky's.
vec3 shade_with(Surface s, float sky_share, vec3 sun, vec3 reflection) {
    vec3 view = normalize(u_eye - v_position);
    vec3 reflected = reflect(-view, s.normal);
    vec3 reflectance = bake_ggx_reflectance(u_dfg, mix(vec3(0.04), s.albedo, s.metallic),
                                            abs(dot(s.normal, view)), s.roughness);
    vec3 diffuse = s.albedo * (1.0 - s.metallic) * (1.0 - reflectance);
    vec3 ambient = diffuse_light(s.bent_normal) * s.bake.ao;

    // Where the sky is hidden, a reflection shows a surface like this one that faces back.
    vec3 surroundings = s.albedo * diffuse_light(-reflected) * s.bake.ao * s.bake.ao;
    float open = bake_specular_occlusion(s.normal, s.bake.cap.xyz, s.bake.cap.w, reflected, s.roughness);
    vec3 mirrored = mix(surroundings, reflection, open);

    return diffuse * (sky_share * ambient + sun) +
           reflectance * (sky_share * mirrored + sun * highlight(s.normal, view, s.roughness));
}

vec3 shade(Surface s, float sky_share, vec3 sun) {
    return shade_with(s, sky_share, sun, specular_light(reflect(normalize(v_position - u_eye), s.normal), s.roughness));
}
