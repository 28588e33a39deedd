package org.epabc.external.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** Single draws, each at a theta and a condition of its own, which are collected and then made in a few messages. */
final class Orders {
    /** The most rows in a message, for which the option {@code timeout} allows. */
    static final int BATCH = 32_768;

    private final ScriptLaw law;
    private final Design design;

    /** Those that share a theta and a condition are one call of a script that is not vectorised. */
    private final Map<Inputs, Point> shared = new HashMap<>();

    private final List<Point> points = new ArrayList<>();

    private record Inputs(Row theta, Row condition) {}

    private record Point(double[] theta, double[] condition, List<Consumer<double[]>> receivers) {}

    Orders(ScriptLaw law, Design design) {
        this.law = law;
        this.design = design;
    }

    void add(double[] theta, double[] condition, Consumer<double[]> receiver) {
        if (design.vectorised()) {
            points.add(new Point(theta, condition, List.of(receiver)));
            return;
        }
        Inputs inputs = new Inputs(new Row(theta), new Row(condition));
        Point point = shared.get(inputs);
        if (point == null || point.receivers().size() == BATCH) {
            point = new Point(theta, condition, new ArrayList<>());
            shared.put(inputs, point);
            points.add(point);
        }
        point.receivers().add(receiver);
    }

    /** Hands each receiver its row. All points of one message need the same number of draws. */
    void draw(RandomGenerator random) {
        Map<Integer, List<Point>> byCount = new TreeMap<>();
        points.forEach(point -> byCount.computeIfAbsent(point.receivers().size(), count -> new ArrayList<>())
                .add(point));
        byCount.forEach((count, alike) -> {
            for (int from = 0; from < alike.size(); from += BATCH / count) {
                draw(alike.subList(from, Math.min(alike.size(), from + BATCH / count)), count, random);
            }
        });
    }

    private void draw(List<Point> some, int count, RandomGenerator random) {
        double[] chunks = new double[some.size() * count * design.length()];
        law.simulate(
                some.stream().map(Point::condition).toArray(double[][]::new),
                some.stream().map(Point::theta).toArray(double[][]::new),
                count,
                random,
                chunks);
        int at = 0;
        for (Point point : some) {
            for (Consumer<double[]> receiver : point.receivers()) {
                receiver.accept(Arrays.copyOfRange(chunks, at, at + design.length()));
                at += design.length();
            }
        }
    }
}
