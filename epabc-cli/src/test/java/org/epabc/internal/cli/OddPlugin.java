package org.epabc.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.random.RandomGenerator;
import org.epabc.api.Factor;
import org.epabc.api.Factors;
import org.epabc.api.Model;
import org.epabc.api.Option;
import org.epabc.api.Parameter;
import org.epabc.api.Plugin;
import org.epabc.api.Provider;
import org.epabc.api.Range;
import org.epabc.api.Table;

/** A plugin whose one model has an awkward parameter name, cannot simulate data sets, and misbehaves on request. */
public final class OddPlugin implements Plugin, Model {
    static final String NAME = "=a, \"b\"";

    static final String YAML = """
            model: odd
            data: data.csv
            prior:
              '=a, "b"': normal(0, 2)
            epsilon: 0.3
            """;

    private final String fault;

    public OddPlugin() {
        this("none");
    }

    private OddPlugin(String fault) {
        this.fault = fault;
    }

    /** Packs this class as a plugin's jar in the folder. */
    static Path jar(Path folder) throws IOException {
        return jar(folder, OddPlugin.class);
    }

    /** Packs any plugin that is a single class. */
    static Path jar(Path folder, Class<? extends Plugin> plugin) throws IOException {
        Path jar = Files.createDirectories(folder).resolve("odd.jar");
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                InputStream code = plugin.getResourceAsStream(plugin.getSimpleName() + ".class")) {
            out.putNextEntry(new JarEntry(plugin.getName().replace('.', '/') + ".class"));
            code.transferTo(out);
            out.putNextEntry(new JarEntry("META-INF/services/" + Plugin.class.getName()));
            out.write(plugin.getName().getBytes(StandardCharsets.UTF_8));
        }
        return jar;
    }

    @Override
    public List<Provider<Model>> models() {
        return List.of(Provider.of(
                "odd",
                "A shifted normal",
                options -> new OddPlugin(options.text("fault")),
                Option.of("fault", Option.Type.TEXT, "What to do wrong").withDefault("none")));
    }

    @Override
    public List<Parameter> parameters() {
        return List.of(Parameter.of(NAME, Range.REAL, "The shift"));
    }

    @Override
    public List<Factor> factors(Table data, Context context) {
        if (fault.equals("print")) {
            System.out.println("chatter");
        }
        return Factors.of(data, context).iid((theta, random) -> draw(theta[0], random));
    }

    private double draw(double shift, RandomGenerator random) {
        switch (fault) {
            case "throw" -> throw new IllegalStateException("no draw today");
            case "exit" -> System.exit(0);
            case "memory" -> shift += new double[1 << 28].length;
            default -> {}
        }
        return shift + random.nextGaussian();
    }
}
