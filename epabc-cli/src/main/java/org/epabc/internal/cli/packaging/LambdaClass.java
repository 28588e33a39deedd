package org.epabc.internal.cli.packaging;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** The class that {@link java.lang.invoke.LambdaMetafactory} would make for a call site. */
record LambdaClass(String name, InvokeDynamicInsnNode site) {
    private static final Type OBJECT = Type.getType(Object.class);
    private static final String FACTORY = "capture$";
    private static final String SOLE = "SOLE";

    /** What takes the call site's place. */
    MethodInsnNode factoryCall() {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, name, FACTORY, site.desc);
    }

    ClassNode in(ClassNode host) {
        ClassNode node = new ClassNode();
        String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
        node.visit(
                host.version,
                Opcodes.ACC_FINAL | Opcodes.ACC_SYNTHETIC,
                name,
                null,
                OBJECT.getInternalName(),
                interfaces);
        node.visitNestHost(host.name);
        addConstructor(node);
        addFactory(node);
        addMethod(node);
        return node;
    }

    private void addConstructor(ClassNode node) {
        GeneratorAdapter code = new GeneratorAdapter(0, constructor(), null, null, node);
        code.loadThis();
        code.invokeConstructor(OBJECT, Method.getMethod("void <init>()"));
        for (int k = 0; k < captured().length; k++) {
            node.visitField(
                    Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, "arg" + k, captured()[k].getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(k);
            code.putField(type(), "arg" + k, captured()[k]);
        }
        code.returnValue();
    }

    /** A lambda that captures nothing has one instance, by which sites find that they share a simulator. */
    private void addFactory(ClassNode node) {
        GeneratorAdapter code =
                new GeneratorAdapter(Opcodes.ACC_STATIC, new Method(FACTORY, site.desc), null, null, node);
        if (captured().length == 0) {
            node.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, SOLE, type().getDescriptor(), null, null);
            GeneratorAdapter once =
                    new GeneratorAdapter(Opcodes.ACC_STATIC, Method.getMethod("void <clinit>()"), null, null, node);
            construct(once);
            once.putStatic(type(), SOLE, type());
            once.returnValue();
            code.getStatic(type(), SOLE, type());
        } else {
            construct(code);
        }
        code.returnValue();
    }

    private void construct(GeneratorAdapter code) {
        code.newInstance(type());
        code.dup();
        code.loadArgs();
        code.invokeConstructor(type(), constructor());
    }

    private void addMethod(ClassNode node) {
        Type erased = (Type) site.bsmArgs[0];
        Handle body = (Handle) site.bsmArgs[1];
        Type[] actual = ((Type) site.bsmArgs[2]).getArgumentTypes();
        GeneratorAdapter code = new GeneratorAdapter(
                Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()), null, null, node);
        Type owner = Type.getObjectType(body.getOwner());
        boolean constructs = body.getTag() == Opcodes.H_NEWINVOKESPECIAL;
        boolean isStatic = body.getTag() == Opcodes.H_INVOKESTATIC;
        List<Type> wanted = new ArrayList<>(constructs || isStatic ? List.of() : List.of(owner));
        wanted.addAll(List.of(Type.getArgumentTypes(body.getDesc())));
        if (constructs) {
            code.newInstance(owner);
            code.dup();
        }
        for (int k = 0; k < captured().length; k++) {
            code.loadThis();
            code.getField(type(), "arg" + k, captured()[k]);
        }
        for (int k = 0; k < actual.length; k++) {
            code.loadArg(k);
            convert(code, erased.getArgumentTypes()[k], actual[k]);
            convert(code, actual[k], wanted.get(captured().length + k));
        }
        int virtual = body.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
        int call = constructs ? Opcodes.INVOKESPECIAL : isStatic ? Opcodes.INVOKESTATIC : virtual;
        code.visitMethodInsn(call, body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
        if (!erased.getReturnType().equals(Type.VOID_TYPE)) {
            convert(code, constructs ? owner : Type.getReturnType(body.getDesc()), erased.getReturnType());
        }
        code.returnValue();
    }

    private static void convert(GeneratorAdapter code, Type from, Type to) {
        if (isPrimitive(from) && isPrimitive(to)) {
            code.cast(from, to);
        } else if (isPrimitive(from)) {
            code.valueOf(from);
        } else if (isPrimitive(to)) {
            // The other wrappers are numbers, or are never widened.
            Type held = from.equals(Type.getType(Character.class)) ? Type.CHAR_TYPE : to;
            code.unbox(held);
            code.cast(held, to);
        } else if (!from.equals(to)) {
            code.checkCast(to);
        }
    }

    private static boolean isPrimitive(Type type) {
        return type.getSort() < Type.ARRAY;
    }

    private Type type() {
        return Type.getObjectType(name);
    }

    private Type[] captured() {
        return Type.getArgumentTypes(site.desc);
    }

    private Method constructor() {
        return new Method("<init>", Type.VOID_TYPE, captured());
    }
}
