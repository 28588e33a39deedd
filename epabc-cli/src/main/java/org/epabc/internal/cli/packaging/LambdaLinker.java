package org.epabc.internal.cli.packaging;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Gives each lambda in the installation's own jars an ordinary class. The JVM would link more than a thousand of them in every
 * run, even from a class archive, which is a tenth of a short fit. The published jars stay as they were compiled.
 */
public final class LambdaLinker {
    private LambdaLinker() {}

    /** Copies a jar to a path, and rewrites every jar of that folder. */
    public static void main(String[] arguments) throws IOException {
        Path copy = Files.copy(Path.of(arguments[0]), Path.of(arguments[1]), StandardCopyOption.REPLACE_EXISTING);
        try (Stream<Path> jars = Files.list(Objects.requireNonNull(copy.getParent()))) {
            for (Path jar :
                    jars.filter(each -> each.toString().endsWith(".jar")).toList()) {
                try (FileSystem files = FileSystems.newFileSystem(jar)) {
                    link(files.getPath("/"));
                }
            }
        }
    }

    /** Rewrites the classes below a root. */
    static void link(Path root) throws IOException {
        Map<String, ClassNode> classes = read(root);
        for (ClassNode owner : List.copyOf(classes.values())) {
            // As a mate of its owner's nest, a lambda's class may call the private method that holds its body.
            ClassNode host =
                    owner.nestHostClass == null ? owner : Objects.requireNonNull(classes.get(owner.nestHostClass));
            int count = 0;
            for (MethodNode method : owner.methods) {
                for (AbstractInsnNode instruction : method.instructions.toArray()) {
                    if (instruction instanceof InvokeDynamicInsnNode site
                            && site.bsm.getName().equals("metafactory")) {
                        LambdaClass lambda = new LambdaClass(owner.name + "$Lambda" + count++, site);
                        classes.put(lambda.name(), lambda.in(host));
                        host.visitNestMember(lambda.name());
                        method.instructions.set(site, lambda.factoryCall());
                    }
                }
            }
        }
        for (ClassNode each : classes.values()) {
            ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
            each.accept(writer);
            Files.write(root.resolve(each.name + ".class"), writer.toByteArray());
        }
    }

    private static Map<String, ClassNode> read(Path root) throws IOException {
        Map<String, ClassNode> classes = new TreeMap<>();
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file :
                    files.filter(each -> each.toString().endsWith(".class")).toList()) {
                ClassNode node = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(node, 0);
                classes.put(node.name, node);
            }
        }
        return classes;
    }
}
