package orl.internal.engine.cuda.driver;

import jcuda.driver.CUdeviceptr;

/** A device pointer whose value can be read, which JCuda allows only to a subclass. */
public final class Address extends CUdeviceptr {
  /** The null pointer, until the driver writes to it. */
  public Address() {}

  private Address(Address base, long bytes) {
    super(base, bytes);
  }

  public Address plus(long bytes) {
    return new Address(this, bytes);
  }

  long value() {
    return getNativePointer() + getByteOffset();
  }
}
