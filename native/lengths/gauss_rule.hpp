// The Gauss-Legendre rule of 32 points on [0, 1]. Each pair is within 2^-106 of its number, relatively.
#pragma once

namespace lastbit {

constexpr int kGaussPoints = 32;

// The nodes' high and low parts, then the weights'.
constexpr double kGaussRule[4][kGaussPoints] = {
    {0x1.66a18fbf64a0fp-10, 0x1.d77b63ad0c91bp-8, 0x1.20aae7fac455ap-6, 0x1.0a9fed30405eep-5, 0x1.a8ab25d459a36p-5,
     0x1.347ec0a5e57b4p-4,  0x1.a4e5adf8ed0ebp-4, 0x1.123ed9c52d88dp-3, 0x1.590aec76f00edp-3, 0x1.a62dd72d3a6b8p-3,
     0x1.f8ef3af329ac5p-3,  0x1.2844a541c8387p-2, 0x1.5615518d42105p-2, 0x1.857c20798fdadp-2, 0x1.b607c563a0372p-2,
     0x1.e74437b7733b6p-2,  0x1.0c5de42446625p-1, 0x1.24fc1d4e2fe47p-1, 0x1.3d41efc338129p-1, 0x1.54f557395ef7dp-1,
     0x1.6bddad5f1be3cp-1,  0x1.81c431433594fp-1, 0x1.96748a34b1652p-1, 0x1.a9bd44e243fc5p-1, 0x1.bb70498eb49ddp-1,
     0x1.cb634a40e25e3p-1,  0x1.d97027eb43509p-1, 0x1.e5754da2ba65dp-1, 0x1.ef56012cfbfa1p-1, 0x1.f6faa8c029dd5p-1,
     0x1.fc510938a5e6ep-1,  0x1.ff4caf38204dbp-1},
    {-0x1.9994cffe3cee9p-64, -0x1.4017c7ce681dbp-62, 0x1.b88216577cecep-62,  0x1.8b1e5acd144f0p-59,
     -0x1.73945c1e9aed1p-59, 0x1.5e7f054d3c6c6p-63,  0x1.d4220fbc4e602p-59,  -0x1.c58c5da003d8ap-57,
     -0x1.ce48365635b1ep-57, -0x1.c8886bbdcf3dep-57, 0x1.cb5eb2bba7d50p-57,  0x1.8b2623ca44b90p-56,
     0x1.3f8b40a1a6a0dp-57,  0x1.49fc84bb2c19dp-57,  0x1.933aac535997cp-57,  0x1.c9fbb7e13ad9ap-56,
     -0x1.c9fbb7e13ad9ap-56, -0x1.933aac535997cp-57, 0x1.ad80ded134f99p-55,  0x1.b01d2fd79657dp-55,
     0x1.3a6cee1adda38p-55,  -0x1.72d7acaee9f54p-55, 0x1.c8886bbdcf3dep-57,  -0x1.18dbe4d4e5271p-56,
     -0x1.1d39d12ffe13bp-56, -0x1.9d4220fbc4e60p-55, 0x1.fea180fab2c39p-55,  -0x1.68c6ba3e16513p-55,
     0x1.9d38694cbaec4p-57,  0x1.791df7a6a20c5p-56,  -0x1.aaffa0e0c65f9p-56, -0x1.d33359800e189p-59},
    {0x1.cbf8bc743cc5cp-9, 0x1.0aa3c248696c9p-7, 0x1.a0060a8531ffap-7, 0x1.18c5800a355d9p-6, 0x1.5ee963a335495p-6,
     0x1.a1c6ae961fbfap-6, 0x1.e0bd76c924981p-6, 0x1.0d9b9a62cac10p-5, 0x1.2854103b35e0cp-5, 0x1.40483e126fd14p-5,
     0x1.553ee25ebebc6p-5, 0x1.6705e18e13ed1p-5, 0x1.7572bdb3f6e51p-5, 0x1.8062fc0f6fef9p-5, 0x1.87bc776f8c6d7p-5,
     0x1.8b6d9eaec77adp-5, 0x1.8b6d9eaec77adp-5, 0x1.87bc776f8c6d7p-5, 0x1.8062fc0f6fef9p-5, 0x1.7572bdb3f6e51p-5,
     0x1.6705e18e13ed1p-5, 0x1.553ee25ebebc6p-5, 0x1.40483e126fd14p-5, 0x1.2854103b35e0cp-5, 0x1.0d9b9a62cac10p-5,
     0x1.e0bd76c924981p-6, 0x1.a1c6ae961fbfap-6, 0x1.5ee963a335495p-6, 0x1.18c5800a355d9p-6, 0x1.a0060a8531ffap-7,
     0x1.0aa3c248696c9p-7, 0x1.cbf8bc743cc5cp-9},
    {0x1.1a26558f1139cp-63,  0x1.0f47c8e75584fp-63,  0x1.87c62e907b685p-62,  0x1.e6ceb745a5102p-61,
     -0x1.5d538361a29c2p-60, 0x1.b8165e112e1e0p-61,  0x1.b310ec2c65a58p-60,  -0x1.866fbff3d56ddp-60,
     0x1.e306400aac795p-61,  -0x1.53c3a76af5628p-59, 0x1.e8fef5307d9e2p-59,  0x1.2ab301c345131p-64,
     -0x1.c1ffddaadbc5ap-59, -0x1.b6855ae88fe80p-62, -0x1.c7d1cbc713b8cp-61, 0x1.6105895187781p-60,
     0x1.6105895187781p-60,  -0x1.c7d1cbc713b8cp-61, -0x1.b6855ae88fe80p-62, -0x1.c1ffddaadbc5ap-59,
     0x1.2ab301c345131p-64,  0x1.e8fef5307d9e2p-59,  -0x1.53c3a76af5628p-59, 0x1.e306400aac795p-61,
     -0x1.866fbff3d56ddp-60, 0x1.b310ec2c65a58p-60,  0x1.b8165e112e1e0p-61,  -0x1.5d538361a29c2p-60,
     0x1.e6ceb745a5102p-61,  0x1.87c62e907b685p-62,  0x1.0f47c8e75584fp-63,  0x1.1a26558f1139cp-63},
};

}  // namespace lastbit
